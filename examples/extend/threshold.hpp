// A new part of iterated greedy: accept whatever is within some per cent of the best so far.
#pragma once

#include <flowisle/flowisle.hpp>

namespace myshop {

using namespace flowisle;

inline greedy::Acceptance threshold(const SearchContext&, const Parameters& parameters) {
    const double factor = 1 + parameters.real("margin") / 100;
    return [factor](Cost candidate, Cost current, Cost best, Random&) {
        if (candidate <= current) return true;
        return candidate.feasible() && static_cast<double>(candidate.objective) <=
                                           factor * static_cast<double>(best.objective);
    };
}

}  // namespace myshop
