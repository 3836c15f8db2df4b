#include <flowisle/algorithms/memetic/crossovers.hpp>

#include <flowisle/algorithms/no_wait/cycles.hpp>
#include <flowisle/problems/no_wait/tour.hpp>

#include <limits>
#include <utility>

namespace flowisle {
namespace {

// Paths that together hold every job. The first goes out of the depot, and may be empty.
class Paths {
public:
    void begin_path() { paths_.push_back({count_of(jobs_), count_of(jobs_)}); }
    void extend(Job job) {
        jobs_.push_back(job);
        ++paths_.back().last;
    }

    // Goes from the end of each path to the nearest start, by a shunned arc only if no other is
    // left.
    template <class Shunned>
    Child link(const Distance& distance, const Shunned& shunned, Deadline& deadline) && {
        Child child;
        Job last = count_of(jobs_);
        Time start = 0;
        const auto nearest = [&] {
            auto chosen = paths_.begin();
            if (count_of(paths_) > kPathsWorthPolling && deadline.expired()) return chosen;
            std::pair least(true, std::numeric_limits<Time>::max());
            for (auto path = paths_.begin(); path != paths_.end(); ++path) {
                const Job first = jobs_[path->first];
                const std::pair remoteness(shunned(last, first), distance(last, start, first));
                if (remoteness >= least) continue;
                least = remoteness;
                chosen = path;
            }
            return chosen;
        };
        for (auto path = paths_.begin(); !paths_.empty(); path = nearest()) {
            for (int at = path->first; at < path->last; ++at) {
                start += distance(last, start, jobs_[at]);
                child.sequence.push_back(last = jobs_[at]);
                if (at == path->first || at == path->last - 1) child.critical.push_back(last);
            }
            paths_.erase(path);
        }
        return child;
    }

private:
    static constexpr int kPathsWorthPolling = 100;

    Sequence jobs_;
    std::vector<Range> paths_{Range{}};
};

bool no_arc(Job /*from*/, Job /*to*/) { return false; }

}  // namespace

Child nearest_neighbour(int jobs, const Distance& distance, Deadline& deadline) {
    Paths paths;
    for (Job job = 0; job < jobs; ++job) {
        paths.begin_path();
        paths.extend(job);
    }
    return std::move(paths).link(distance, no_arc, deadline);
}

Child partially_matched_crossover(Jobs a, Jobs b, Range segment) {
    Child child{Sequence(b.begin(), b.end()), {}};
    Sequence displaced(a.size(), -1);
    for (int at = segment.first; at < segment.last; ++at) {
        child.sequence[at] = a[at];
        displaced[a[at]] = b[at];
    }
    for (const Range outside : {Range{0, segment.first}, Range{segment.last, count_of(b)}}) {
        for (int at = outside.first; at < outside.last; ++at) {
            Job& job = child.sequence[at];
            if (displaced[job] < 0) continue;
            while (displaced[job] >= 0) job = displaced[job];
            child.critical.push_back(job);
        }
    }
    return child;
}

Child order_crossover(Jobs a, Jobs b, Range segment) {
    const int jobs = count_of(a);
    Child child{Sequence(a.begin(), a.end()), {}};
    std::vector<bool> kept(jobs);
    for (int at = segment.first; at < segment.last; ++at) kept[a[at]] = true;
    for (int read = segment.last, write = read; read < segment.last + jobs; ++read) {
        if (const Job job = b[read % jobs]; !kept[job]) child.sequence[write++ % jobs] = job;
    }
    const Sequence next_a = successors(a);
    const Sequence next_b = successors(b);
    const Sequence next = successors(child.sequence);
    for (Job from = 0; from <= jobs; ++from) {
        if (next[from] == next_a[from] || next[from] == next_b[from]) continue;
        for (const Job end : {from, next[from]}) {
            if (end != jobs) child.critical.push_back(end);
        }
    }
    return child;
}

Child distance_preserving_crossover(Jobs a, Jobs b, const Distance& distance, Deadline& deadline) {
    const Sequence next_a = successors(a);
    const Sequence next_b = successors(b);
    Paths paths;
    Job last = count_of(a);
    for (const Job job : a) {
        if (next_b[last] != job) paths.begin_path();
        paths.extend(last = job);
    }
    const auto in_a_parent = [&](Job from, Job to) {
        return next_a[from] == to || next_b[from] == to;
    };
    return std::move(paths).link(distance, in_a_parent, deadline);
}

Child strategic_arc_crossover(Jobs a, Jobs b, const Distance& distance, Random& rng,
                              Deadline& deadline) {
    const Job depot = count_of(a);
    const Sequence next_a = successors(a);
    const Sequence next_b = successors(b);
    std::vector<bool> used(depot + 1);
    Paths paths;
    const auto grow_from = [&](Job last) {
        used[last] = true;
        while (!used[next_a[last]] || !used[next_b[last]]) {
            const bool follow_a = used[next_b[last]] || (!used[next_a[last]] && rng.chance(0.5));
            last = follow_a ? next_a[last] : next_b[last];
            used[last] = true;
            paths.extend(last);
        }
    };
    grow_from(depot);
    Sequence starts = identity_sequence(depot);
    rng.shuffle(starts);
    for (const Job job : starts) {
        if (used[job]) continue;
        paths.begin_path();
        paths.extend(job);
        grow_from(job);
    }
    return std::move(paths).link(distance, no_arc, deadline);
}

void exchange_random_segments(Child& child, Random& rng) {
    Sequence& jobs = child.sequence;
    const int places = count_of(jobs) + 1;
    if (places < 3) return;
    Cuts cuts;
    while (cuts.first == cuts.second || cuts.second == cuts.third) {
        const int one = rng.below(places);
        const int another = rng.below(places);
        cuts = Cuts::at(one, another, rng.below(places));
    }
    for (const int cut : {cuts.first, cuts.second, cuts.third}) {
        if (cut > 0) child.critical.push_back(jobs[cut - 1]);
        if (cut < count_of(jobs)) child.critical.push_back(jobs[cut]);
    }
    cuts.apply_to(jobs.data());
}

}  // namespace flowisle
