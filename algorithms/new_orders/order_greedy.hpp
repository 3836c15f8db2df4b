// Our own search for new orders: iterated greedy with a descent by blocks.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/walk.hpp>

namespace flowisle {

/// A good solution leaves the old jobs no time to spare, which forbids most moves. Removing jobs
/// frees some, so it makes a few moves before they go back. It is also hotter than the paper's IG,
/// since the due date makes local optima deep. A walk that stops gaining starts afresh: if the
/// due date is near the makespan of all jobs, the best sequences end with old jobs, and no path of
/// feasible ones may lead there.
class OrderGreedy final : public Walk {
public:
    OrderGreedy(const SearchContext& context, const Parameters& parameters);

    static std::vector<Parameter> parameters();

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

private:
    Solution rebuilt(int destruction, Deadline& deadline);

    int destruction_;
    /// The least cost since the last restart, the iterations since then that did not lower it, and
    /// how many of those bring the next restart.
    Cost record_ = Cost::worst();
    std::int64_t stalled_ = 0;
    std::int64_t patience_;
};

}  // namespace flowisle
