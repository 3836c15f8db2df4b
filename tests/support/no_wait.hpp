// Random no-wait shops, and a simulation of their machines that knows nothing of arcs.
#pragma once

#include <flowisle/framework/random.hpp>
#include <flowisle/problems/schedule.hpp>

namespace flowisle {

/// Times from 0 to `high`. It has asymmetric setups or none, and release dates that are absent,
/// equal, congested or sparse.
Instance random_no_wait_instance(int jobs, Random& rng, Time high = 9);

/// Puts off each job's start, one unit at a time, until every machine is free and set up at the
/// moment when the job reaches it. Operations are indexed [job][machine].
std::vector<std::vector<Operation>> simulate_no_wait(const Instance& instance, Jobs sequence);

}  // namespace flowisle
