// What the launcher has given this rank, and whether that is what the user meant.
#pragma once

#include <flowisle/framework/cpus.hpp>
#include <flowisle/transport/communicator.hpp>

#include <optional>
#include <string>
#include <vector>

namespace flowisle {

/// Throws an InputError if a launcher started several tasks that cannot reach each other, since
/// each would do all of the work and write the same files.
void check_launch(const Communicator& ranks);

/// For each rank of a host, the CPUs that it may use.
using Masks = std::vector<std::vector<int>>;

/// Collective: the `cpus` of each rank.
Masks gather_masks(Communicator& host, const std::vector<int>& cpus);

/// How many whole CPUs fall to a rank, if each CPU is divided among those that may use it.
int fair_share(const Masks& masks, int rank);

/// Collective: this rank's fair share of its host, within the quota of its cgroup. At least 1.
int cpu_share(Communicator& ranks);

/// Collective: the threads of a search that is not told how many. That is the rank's share, within
/// OMP_NUM_THREADS.
int default_threads(Communicator& ranks);

/// A warning, with the flag that mends it, if `threads` would share fewer CPUs.
std::optional<std::string> binding_warning(int threads);

}  // namespace flowisle
