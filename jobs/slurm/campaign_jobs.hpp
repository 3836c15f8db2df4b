// A campaign as SLURM jobs: one for each part of its trials, and then one that merges the results.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/jobs/slurm/submission.hpp>
#include <flowisle/storage/results_file.hpp>

namespace flowisle {

struct Workload {
    std::int64_t planned = 0;
    /// The trials that are not stored yet.
    std::int64_t missing = 0;
    double core_hours = 0;
    /// Whether some trials have no time budget, so that their time is a guess.
    bool guessed = false;
    int parts = 1;
    int ranks = 1;
    int cpus = 1;
    /// On the clock, once the jobs run.
    double seconds = 0;
};

class CampaignJobs {
public:
    /// Changes nothing. Throws an InputError if the plan conflicts with the folder's results, or
    /// the jobs are too small for its trials, and warns of trials that cannot fit the time limit.
    CampaignJobs(Results plan, std::filesystem::path folder, SlurmSettings settings,
                 const Catalogue& catalogue, Warn warn);

    const Workload& workload() const { return workload_; }
    const Script& run_script() const { return run_; }
    const Script& merge_script() const { return merge_; }

    /// The calls of sbatch for the parts. There are several if one array cannot hold them all.
    const std::vector<Request>& requests() const { return requests_; }

    /// Submits a snapshot of the plan and its instances, which later edits cannot reach. If no
    /// trial is missing, it only merges the results, here and now.
    std::vector<SubmittedJob> submit();

private:
    void write_scripts(const SlurmSettings& settings);

    Results plan_;
    std::filesystem::path folder_;
    Warn warn_;
    Submission submission_;
    Workload workload_;
    Script run_;
    Script merge_;
    std::vector<Request> requests_;
};

}  // namespace flowisle
