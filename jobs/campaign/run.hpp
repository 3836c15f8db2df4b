// Runs what is missing of a campaign, on any number of ranks.
#pragma once

#include <flowisle/jobs/campaign/plan.hpp>
#include <flowisle/jobs/campaign/status.hpp>
#include <flowisle/storage/results_file.hpp>

namespace flowisle {

/// Counts the trials of one run, which are those that were missing when it began.
struct RunProgress {
    std::int64_t total = 0;
    std::int64_t finished = 0;
    std::int64_t failed = 0;
    double seconds = 0;
    /// Empty until a trial has ended.
    std::optional<double> seconds_left;
};

struct RunSettings {
    std::filesystem::path campaign;
    std::filesystem::path folder;
    /// The CPUs that each rank fills with trials; by default, its share of the host.
    std::optional<int> cpus;
    /// For the experiments that name no instruction set.
    std::string simd = "auto";
    double save_every = 10;
    /// A part is one of several runs on the folder, and leaves the merging to another.
    std::optional<Part> part;
    /// Whether to keep a Rescue, which only a program that calls run_program can.
    bool rescue = false;
    Warn warn;
    /// Called on rank 0 several times a second, and once more at the end.
    std::function<void(const RunProgress&, bool last)> show;
};

struct RunReport {
    RunProgress progress;
    /// Of the whole campaign, or of the part that was run.
    TrialCounts counts;
    std::vector<FailureRecord> failures;
    /// Whether a signal ended the run before all was done and merged.
    bool stopped = false;
};

/// Collective. Only rank 0 reads or writes files, and only its report is filled in.
RunReport run_campaign(const RunSettings& settings, const Catalogue& catalogue,
                       Communicator& ranks);

}  // namespace flowisle
