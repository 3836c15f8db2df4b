// Two lower bounds on the no-wait makespan. They are not Bianco's LB1 and LB2.
#pragma once

#include <flowisle/problems/no_wait/arcs.hpp>

namespace flowisle {

/// The least release date plus the cheapest assignment of successors. Strong when the shop is
/// congested.
Time assignment_bound(const Arcs& arcs);

/// The greatest, over release dates t, of t plus the cheapest arc out of each job that is released
/// at t or later, where one job may end the tour instead. Strong when the shop waits for its jobs.
Time release_bound(const Arcs& arcs);

}  // namespace flowisle
