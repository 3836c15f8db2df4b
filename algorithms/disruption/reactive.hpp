// The rescheduling methods of Katragjini, Vallada and Ruiz (2013). They know only the Problem
// contract, whose insertion order is the repaired one. Each goes on from the solution that it has
// received before its start, if any, and otherwise from the repaired order.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/walk.hpp>

#include <limits>

namespace flowisle {

/// Applies the best move of the whole insertion neighbourhood while it improves, up to a number of
/// times: never for `repair`, once for `ls` and without limit for `lslo`.
class SteepestDescent final : public Search {
public:
    static constexpr int kToLocalOptimum = std::numeric_limits<int>::max();

    SteepestDescent(const SearchContext& context, int moves) : Search(context), moves_(moves) {}

    void start(Deadline& deadline) override;

private:
    int moves_;
};

/// The paper's iterated greedy. It starts from a local optimum, reinserts jobs in the reverse order
/// of their removal, and has no local search of its own.
class ReactiveGreedy final : public Walk {
public:
    ReactiveGreedy(const SearchContext& context, const Parameters& parameters);

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

private:
    int destruction_;
};

}  // namespace flowisle
