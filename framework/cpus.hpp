// The CPUs that this process was given.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace flowisle {

std::string host_name();

/// The CPUs in the calling thread's affinity mask.
std::vector<int> allowed_cpus();

/// Gives the calling thread all the CPUs that the process started with, if OMP_PROC_BIND or
/// OMP_PLACES has made OpenMP bind it. OpenMP knows nothing of our other teams and ranks, and would
/// put them all on the same first CPUs. Only a thread's first call does anything.
void undo_openmp_binding();

/// The CPUs' worth of time that the process may use: the least quota of its cgroups and their
/// ancestors, in either version. `root` is where /proc and the mounts are looked for.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace flowisle
