#include <flowisle/jobs/campaign/status.hpp>

#include <flowisle/jobs/campaign/heartbeat.hpp>
#include <flowisle/jobs/campaign/plan.hpp>
#include <flowisle/storage/folder.hpp>

#include <algorithm>

namespace flowisle {

CampaignStatus campaign_status(const std::filesystem::path& folder, const Catalogue& catalogue,
                               const Warn& warn) {
    Results header;
    std::vector<float> seconds;
    with_results(folder, warn, [&](const StoredTrials& stored) {
        header = stored.header();
        seconds = stored.seconds_by_place();
    });
    const Plan plan(header, catalogue);
    CampaignStatus status{.name = header.name,
                          .failures = header.failures,
                          .cpu_seconds_left = plan.cpu_seconds_left(seconds),
                          .cpus_at_work = cpus_at_work(folder)};
    for (const Cell& cell : plan.cells()) {
        const std::string& name = cell.experiment->name;
        if (status.experiments.empty() || status.experiments.back().experiment != name) {
            const auto failed = std::ranges::count_if(
                header.failures,
                [&](const FailureRecord& each) { return each.experiment == name; });
            status.experiments.push_back({.experiment = name, .failed = failed});
        }
        TrialCounts& counts = status.experiments.back();
        counts.planned += cell.experiment->replicates;
        counts.done += std::count_if(seconds.begin() + cell.first, seconds.begin() + cell.end(),
                                     [](float taken) { return taken >= 0; });
    }
    for (const TrialCounts& counts : status.experiments) {
        status.all.planned += counts.planned;
        status.all.done += counts.done;
        status.all.failed += counts.failed;
    }
    return status;
}

}  // namespace flowisle
