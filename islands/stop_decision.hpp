// What all ranks of an archipelago must come to know.
#pragma once

#include <flowisle/islands/island_log.hpp>

#include <algorithm>
#include <string>
#include <tuple>

namespace flowisle::islands {

/// Merging only ever adds to it, so ranks agree whatever the order in which they hear the news.
struct StopDecision {
    /// Where synchronous islands stop: the first sampled iteration since one of them reached the
    /// goal.
    std::int64_t horizon = kNever;
    /// Whether all islands stop at once: for an asynchronous goal, or for one of the causes below.
    bool halted = false;
    bool interrupted = false;
    /// The cause of an exception, and whether that was an InputError.
    std::string failure{};
    bool bad_input = false;
    /// The iteration of the island that came furthest; known only at the end.
    std::int64_t furthest = 0;

    void merge(const StopDecision& other) {
        horizon = std::min(horizon, other.horizon);
        halted = halted || other.halted;
        interrupted = interrupted || other.interrupted;
        furthest = std::max(furthest, other.furthest);
        if (std::tie(other.failure, other.bad_input) <= std::tie(failure, bad_input)) return;
        failure = other.failure;
        bad_input = other.bad_input;
    }

    auto fields() { return std::tie(horizon, halted, interrupted, failure, bad_input, furthest); }
    friend bool operator==(const StopDecision&, const StopDecision&) = default;
};

}  // namespace flowisle::islands
