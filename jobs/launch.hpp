// What the launcher has given this rank, and whether that is what the user meant.
#pragma once

#include <flowisle/transport/communicator.hpp>

#include <optional>
#include <string>
#include <vector>

namespace flowisle {

/// Throws an InputError if srun started several tasks that cannot reach each other, since each
/// would do all of the work and write the same files.
void check_launch(const Communicator& ranks);

std::string host_name();

/// The CPUs in this process's affinity mask.
std::vector<int> allowed_cpus();

/// How many CPUs fall to rank `rank` of a host whose ranks may use `masks`: each CPU is divided
/// among those that may use it. At least 1.
int fair_share(const std::vector<std::vector<int>>& masks, int rank);

/// The CPUs' worth of time that a container may use; its affinity mask shows the whole host.
std::optional<double> cpu_quota();

/// Collective: this rank's fair share of its host, within OMP_NUM_THREADS and a container's quota.
int cpu_share(Communicator& ranks);

/// A warning, with the flag that mends it, if `threads` would share fewer CPUs.
std::optional<std::string> binding_warning(int threads);

}  // namespace flowisle
