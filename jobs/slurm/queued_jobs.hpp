// What has become of a folder's jobs. A job is the folder's if its number is on record there and it
// runs there too, since numbers are used again and folders are copied.
#pragma once

#include <flowisle/storage/results_file.hpp>

namespace flowisle {

/// A job, or one task of an array.
struct JobState {
    /// "120", or "120_3" for a task.
    std::string id;
    /// The number and the role that it was submitted with.
    std::string job;
    std::string role;
    /// In SLURM's words, or ENDED for a job that SLURM has forgotten.
    std::string state;
    /// Why it is pending.
    std::string reason{};
    /// Whether it is still in the queue.
    bool active = false;
};

/// The last submission's jobs, and any earlier ones that are still active. A folder without jobs
/// needs no SLURM. Throws if SLURM does not answer.
std::vector<JobState> job_states(const std::filesystem::path& folder);

/// A line for each job, such as "job 120 (parts 1-10): 8 RUNNING, 2 PENDING (Resources)".
std::string describe_jobs(const std::vector<JobState>& states);

/// Throws an InputError if the folder has active jobs.
void refuse_while_queued(const std::filesystem::path& folder);

/// Calls scancel, on the last job first so that none is released by the end of another. Returns its
/// complaint, if it fails.
std::string send_cancel(const std::vector<std::string>& ids);

/// Cancels the active jobs and gives them time to save. Returns them as they were.
std::vector<JobState> cancel_jobs(const std::filesystem::path& folder, const Warn& warn);

/// Waits until no job is active, and tells `show` of each change. It outlasts a controller that is
/// down for an hour. Returns false if a signal came first.
bool wait_for_jobs(const std::filesystem::path& folder, const Warn& show);

/// Whether none of the jobs is known to have failed.
bool may_have_succeeded(const std::vector<JobState>& states);

/// Gives a shared file system time to show what jobs on other hosts have written.
void await_files(const std::function<bool()>& visible, const Warn& warn);

}  // namespace flowisle
