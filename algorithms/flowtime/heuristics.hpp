// The flowtime heuristics that Li and Wang compare, each as its recipe.
#pragma once

#include <flowisle/algorithms/flowtime/steps.hpp>

#include <limits>

namespace flowisle {

class FlowtimeHeuristics : public FlowtimeSteps {
public:
    using FlowtimeSteps::FlowtimeSteps;

    Solution rz() { return rz_pass(rz_start()); }

    Solution irz(Solution start) {
        return iterate(std::move(start), kMostRounds,
                       [&](const Solution& s) { return rz_pass(s); });
    }

    Solution iwy() {
        return iterate(wy(), kNoLimit, [&](const Solution& s) { return wy(s.sequence); });
    }

    Solution ifl() {
        return iterate(fl(), kNoLimit, [&](const Solution& s) { return fl(s.sequence); });
    }

    Solution ih7(Exchange kind) { return exchange(rz_pass(wy()), kind); }
    Solution ih7_fl(Exchange kind) { return exchange(rz_pass(fl()), kind); }
    Solution flr1() { return fl(lr(1).sequence); }
    Solution flr2(Exchange kind) { return exchange(rz_pass(flr1()), kind); }

    /// ECH1 with FPE-R, and ECH2 with FPE.
    Solution ech(Exchange kind) {
        return iterate(lr(), kMostRounds,
                       [&](const Solution& s) { return exchange(rz_pass(s), kind); });
    }

private:
    static constexpr int kMostRounds = 20;
    static constexpr int kNoLimit = std::numeric_limits<int>::max();
};

}  // namespace flowisle
