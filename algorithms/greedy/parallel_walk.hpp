// One iterated greedy walk on several threads.
#pragma once

#include <flowisle/algorithms/greedy/batch_greedy.hpp>
#include <flowisle/framework/team.hpp>

#include <functional>
#include <vector>

namespace flowisle {

/// Each thread rebuilds whatever the current solution is when it begins. Most candidates are
/// refused, so little is lost to a stale start; but the order of events is up to the scheduler, so
/// this is for time budgets only.
class ParallelWalk {
public:
    explicit ParallelWalk(const SearchContext& context);

    int size() const { return usable_threads(threads_); }

    /// Runs a few dozen iterations a thread, and returns their evaluations. `judge` is called for
    /// one candidate at a time, and may change `current`.
    std::int64_t walk(const Rebuild& rebuild, const Solution& current,
                      const std::function<void(const Solution&)>& judge, Deadline& deadline);

private:
    // Apart, so that no two threads write to one cache line.
    struct alignas(128) Member {
        Scans scans;
        Random rng;
    };

    const Problem& problem_;
    std::uint64_t seed_;
    int threads_;
    std::vector<std::unique_ptr<Member>> members_;
};

}  // namespace flowisle
