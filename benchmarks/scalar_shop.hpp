// Insertion in careful scalar code, as the papers describe it. The makespan uses Taillard's
// acceleration; the sums reuse the unchanged prefix and abandon a position once it cannot win.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

namespace baseline {

using Cost = std::int64_t;
using Sequence = std::vector<int>;

struct Insertion {
    Cost cost = std::numeric_limits<Cost>::max();
    int position = 0;
};

struct Shop {
    int jobs = 0;
    int machines = 0;
    bool makespan = false;
    std::vector<int> times, due, heads, tails, front;

    const int* times_of(int job) const { return &times[job * machines]; }
    int work_of(int job) const { return std::accumulate(times_of(job), times_of(job + 1), 0); }

    int append(const int* before, int job, int* after) const {
        const int* p = times_of(job);
        const int m = machines;
        int end = 0;
        for (int i = 0; i < m; ++i) after[i] = end = std::max(end, before[i]) + p[i];
        return end;
    }

    Insertion best_for_makespan(const Sequence& s, int job) {
        const int k = static_cast<int>(s.size()), m = machines;
        std::fill_n(&tails[k * m], m, 0);
        for (int t = 0; t < k; ++t) append(&heads[t * m], s[t], &heads[(t + 1) * m]);
        for (int t = k - 1; t >= 0; --t) {
            const int* p = times_of(s[t]);
            int* q = &tails[t * m];
            for (int i = m - 1, end = 0; i >= 0; --i) q[i] = end = std::max(end, q[m + i]) + p[i];
        }
        Insertion best;
        const int* p = times_of(job);
        for (int t = 0; t <= k; ++t) {
            int span = 0;
            for (int i = 0, end = 0; i < m; ++i) {
                end = std::max(end, heads[t * m + i]) + p[i];
                span = std::max(span, end + tails[t * m + i]);
            }
            if (span < best.cost) best = {span, t};
        }
        return best;
    }

    // Flowtime is tardiness with every due date at zero.
    Insertion best_for_sum(const Sequence& s, int job) {
        const int k = static_cast<int>(s.size()), m = machines;
        const auto late = [&](int j, int end) { return std::max(0, end - due[j]); };
        Insertion best;
        Cost prefix = 0;
        for (int t = 0; t <= k && prefix < best.cost; ++t) {
            Cost sum = prefix + late(job, append(&heads[t * m], job, front.data()));
            for (int u = t; u < k && sum < best.cost; ++u)
                sum += late(s[u], append(front.data(), s[u], front.data()));
            if (sum < best.cost) best = {sum, t};
            if (t < k) prefix += late(s[t], append(&heads[t * m], s[t], &heads[(t + 1) * m]));
        }
        return best;
    }

    Cost insert(Sequence& s, int job) {
        const Insertion best = makespan ? best_for_makespan(s, job) : best_for_sum(s, job);
        s.insert(s.begin() + best.position, job);
        return best.cost;
    }
};

}  // namespace baseline
