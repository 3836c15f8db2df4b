// How far a campaign has come, read from its folder at any moment.
#pragma once

#include <flowisle/jobs/campaign/run.hpp>

namespace flowisle {

struct CampaignStatus {
    std::string name;
    TrialCounts all;
    std::vector<TrialCounts> experiments;
    std::vector<FailureRecord> failures;
    /// What the trials that are not done should take.
    double cpu_seconds_left = 0;
    std::int64_t cpus_at_work = 0;
};

/// Throws an InputError if there are no results.
CampaignStatus campaign_status(const std::filesystem::path& folder, const Catalogue& catalogue,
                               const Warn& warn);

/// "experiment 'small', ta001, ig, replicate 2", of a TrialRecord or a FailureRecord.
std::string trial_label(const auto& trial) {
    return "experiment '" + trial.experiment + "', " + trial.instance + ", " + trial.algorithm +
           ", replicate " + std::to_string(trial.replicate);
}

}  // namespace flowisle
