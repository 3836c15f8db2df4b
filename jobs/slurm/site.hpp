// What a cluster allows. Where SLURM does not answer, its defaults stand, so that a dry run works
// on any machine.
#pragma once

#include <flowisle/jobs/slurm/settings.hpp>
#include <flowisle/storage/results_file.hpp>

namespace flowisle {

/// The most tasks in one array whose indices start at 0. It is 0 where arrays are turned off.
int largest_array();

/// Whether `srun --mpi` has this kind.
bool srun_offers(const std::string& kind);

/// How long before its time limit a job asks to be warned.
int warning_seconds(std::optional<int> minutes);

/// How long a job can work before that warning, under its own time limit or else its partition's.
/// Empty if there is none. It warns of a limit that the partition does not grant.
std::optional<int> usable_seconds(const SlurmSettings& settings, const Warn& warn);

}  // namespace flowisle
