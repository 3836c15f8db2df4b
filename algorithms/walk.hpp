// Searches that move from one current solution to the next.
#pragma once

#include <flowisle/algorithms/operators/acceptance.hpp>
#include <flowisle/framework/search.hpp>

#include <utility>

namespace flowisle {

/// Keeps the current solution and its acceptance rule, which also decides on immigrants.
class Walk : public Search {
public:
    Walk(const SearchContext& context, double temperature)
        : Search(context), acceptance_(temperature) {}

    bool receive(const Solution& immigrant, Replacement /*replacement*/) override {
        return immigrant != current_ && consider(immigrant);
    }

protected:
    const Solution& current() const { return current_; }

    /// Moves to a complete solution, whatever it costs.
    void move_to(const Solution& solution) {
        current_ = solution;
        offer(current_);
    }

    /// Moves to a complete solution if the acceptance rule agrees, and says whether it did.
    bool consider(const Solution& candidate) {
        if (!acceptance_.accepts(candidate.cost, current_.cost, rng_)) return false;
        move_to(candidate);
        return true;
    }

private:
    Metropolis acceptance_;
    Solution current_;
};

}  // namespace flowisle
