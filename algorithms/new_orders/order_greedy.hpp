// Our own search for new orders: iterated greedy with a descent by blocks.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/walk.hpp>

namespace flowisle {

/// A good solution leaves the old jobs no time to spare, which forbids most moves. Removing jobs
/// frees some, so it makes a few moves before they go back. It is also hotter than the paper's IG,
/// since the due date makes local optima deep.
class OrderGreedy final : public Walk {
public:
    OrderGreedy(const SearchContext& context, const Parameters& parameters);

    static std::vector<Parameter> parameters();

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

private:
    int destruction_;
};

}  // namespace flowisle
