// Proven bounds on the completion times of a classic flowshop.
#pragma once

#include <flowisle/problems/instance.hpp>

namespace flowisle {

/// Taillard's (1993) lower bound on the makespan: the longest job, or the busiest machine with the
/// least time that any job needs before it and after it.
Time taillard_bound(const Instance& instance);

/// What holds a job up besides the other jobs. An instance may hold data that its problem ignores.
enum class Delays { none, setups_and_releases };

/// No operation of any sequence ends later than this. Kernels choose their lane width by it.
Time completion_bound(const Instance& instance, Delays delays = Delays::setups_and_releases);

}  // namespace flowisle
