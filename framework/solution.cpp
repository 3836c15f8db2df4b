#include <flowisle/framework/solution.hpp>

#include <algorithm>
#include <numeric>

namespace flowisle {

Sequence identity_sequence(int jobs) {
    Sequence sequence(jobs);
    std::iota(sequence.begin(), sequence.end(), 0);
    return sequence;
}

bool is_permutation(Jobs sequence, int jobs) {
    if (count_of(sequence) != jobs) return false;
    std::vector<bool> seen(jobs);
    for (const Job job : sequence) {
        if (job < 0 || job >= jobs || seen[job]) return false;
        seen[job] = true;
    }
    return true;
}

int position_of(Jobs sequence, Job job) {
    return static_cast<int>(std::ranges::find(sequence, job) - sequence.begin());
}

void move_job(Sequence& sequence, int from, int to) {
    const auto start = sequence.begin();
    const Job job = sequence[from];
    if (from < to) {
        std::copy(start + from + 1, start + to + 1, start + from);
    } else {
        std::copy_backward(start + to, start + from, start + from + 1);
    }
    sequence[to] = job;
}

}  // namespace flowisle
