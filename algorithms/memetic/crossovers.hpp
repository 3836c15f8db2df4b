// The four crossovers and the mutation of França, Tin and Buriol's memetic algorithm.
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/framework/random.hpp>
#include <flowisle/framework/scanner.hpp>

#include <functional>

namespace flowisle {

/// A sequence, and the jobs at which a local search should begin.
struct Child {
    Sequence sequence;
    Sequence critical;
};

/// How long after a `from` that starts at `start` the job `to` could start. Before the first job,
/// `from` is the depot, whose number is the count of jobs.
using Distance = std::function<Time(Job from, Time start, Job to)>;

/// From the depot, always on to the nearest job; the lowest number wins a tie. Every job is
/// critical. Here and below, what is still unlinked when the deadline expires is appended.
Child nearest_neighbour(int jobs, const Distance& distance, Deadline& deadline);

/// PMX (Goldberg, 1989): the `segment` of `a`, and around it the jobs of `b` in their own
/// positions. One that the segment already holds gives way to the job that it displaced, which
/// becomes critical.
Child partially_matched_crossover(Jobs a, Jobs b, Range segment);

/// OX: the `segment` of `a`, then the other jobs in the order of `b`, starting after the segment
/// and wrapping round. The ends of arcs that neither parent has are critical.
Child order_crossover(Jobs a, Jobs b, Range segment);

/// DPX: keeps the arcs that both parents have, and links each fragment to the nearest by an arc
/// that neither has, if one is left. The fragments' ends are critical.
Child distance_preserving_crossover(Jobs a, Jobs b, const Distance& distance, Deadline& deadline);

/// SAX: grows paths along the arcs of either parent until they are stuck, and links each to the
/// nearest. The paths' ends are critical.
Child strategic_arc_crossover(Jobs a, Jobs b, const Distance& distance, Random& rng,
                              Deadline& deadline);

/// The 3-opt mutation: two random neighbouring segments change places, and the ends of the three
/// cut arcs become critical.
void exchange_random_segments(Child& child, Random& rng);

}  // namespace flowisle
