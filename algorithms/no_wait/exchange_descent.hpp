// Local search by segment exchanges over candidate lists, and the kicks that restart it.
#pragma once

#include <flowisle/algorithms/no_wait/candidates.hpp>
#include <flowisle/algorithms/no_wait/worklist.hpp>
#include <flowisle/framework/random.hpp>
#include <flowisle/problems/no_wait/tour.hpp>

#include <cstdint>
#include <utility>

namespace flowisle {

/// Looks only at nodes whose arcs have changed. Tours compare by makespan and then by length: all
/// that comes before a long wait is hidden from the makespan, but may make room for a later job.
class ExchangeDescent {
public:
    explicit ExchangeDescent(const Candidates& candidates);

    /// To a local optimum, from every node.
    void descend(Tour& tour, Deadline& deadline);

    /// Moves a short segment past the next two, or now and then reverses the order of all three,
    /// which no one exchange undoes. Then descends from their ends.
    void kick(Tour& tour, Random& rng, Deadline& deadline);

    /// The moves that were looked at since the last call.
    std::int64_t take_evaluations() { return std::exchange(evaluations_, 0); }

private:
    void settle(Tour& tour, Deadline& deadline);
    bool exchange_from(Tour& tour, Job a);
    bool relocate(Tour& tour, Job job);
    void apply(Tour& tour, Cuts cuts);

    const Candidates& candidates_;
    Worklist active_;
    std::int64_t evaluations_ = 0;
};

}  // namespace flowisle
