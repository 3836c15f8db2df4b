// Launches the points of a study one after another, so that none disturbs another. Each is this
// program, called as `scale DIR --point RxT`.
#pragma once

#include <flowisle/jobs/scaling/study.hpp>
#include <flowisle/jobs/slurm/submission.hpp>

namespace flowisle {

/// Runs the points here; by default, those of several ranks under mpirun. Returns false if a signal
/// came first, and throws if a launch fails.
bool run_points(const std::filesystem::path& folder, const std::vector<ScalingPoint>& points,
                const SlurmSettings& settings, bool quiet);

/// A script for each point, and a last one that writes the report; each with its file name.
std::vector<std::pair<std::string, Script>> point_scripts(const Study& study,
                                                          const std::vector<ScalingPoint>& points,
                                                          const SlurmSettings& settings,
                                                          const Submission& submission);

/// Submits those scripts as a chain.
std::vector<SubmittedJob> submit_chain(const std::vector<std::pair<std::string, Script>>& scripts,
                                       Submission& submission);

}  // namespace flowisle
