// Summaries of consecutive stops, which judge a move without a pass over the sequence.
#pragma once

#include <flowisle/problems/no_wait/arcs.hpp>

#include <algorithm>

namespace flowisle {

/// If its first stop is reached at time t, its last starts at max(t + duration, earliest).
struct Segment {
    Job first = 0;
    Job last = 0;
    /// The sum of its arcs.
    Time duration = 0;
    /// The earliest start of its last stop that the release dates allow. For a whole tour, from
    /// depot to depot, this is the makespan.
    Time earliest = 0;
};

inline Segment stop_at(const Arcs& arcs, Job node) { return {node, node, 0, arcs.release(node)}; }

inline Segment join(const Arcs& arcs, const Segment& front, const Segment& back) {
    const Time onward = arcs(front.last, back.first) + back.duration;
    return {front.first, back.last, front.duration + onward,
            std::max(front.earliest + onward, back.earliest)};
}

template <class... Rest>
Segment join(const Arcs& arcs, const Segment& front, const Segment& next, const Rest&... rest) {
    return join(arcs, join(arcs, front, next), rest...);
}

}  // namespace flowisle
