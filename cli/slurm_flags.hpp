// What the commands that deal with SLURM share.
#pragma once

#include <flowisle/cli/command.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/jobs/slurm/queued_jobs.hpp>
#include <flowisle/jobs/slurm/submission.hpp>

namespace flowisle::cli {

/// A flag for each key of the [slurm] table.
std::vector<Option> slurm_flags();

/// The [slurm] table in the text of a campaign, overridden by the flags.
SlurmSettings slurm_settings(const Invocation& call, const std::string& campaign);

Json jobs_json(const std::vector<SubmittedJob>& jobs);
Json jobs_json(const std::vector<JobState>& states);

/// A line for each job.
void print_submitted(const std::vector<SubmittedJob>& jobs);

/// It only warns if SLURM does not answer, since results are often read far from their cluster.
std::vector<JobState> job_states_if_known(const std::filesystem::path& folder);

/// Waits for the folder's jobs and shows their progress. Returns false if a signal came first.
bool await_jobs(const Invocation& call, const std::filesystem::path& folder);

}  // namespace flowisle::cli
