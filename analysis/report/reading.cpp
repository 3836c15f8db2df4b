#include <flowisle/analysis/report/reading.hpp>

#include <flowisle/storage/folder.hpp>

#include <set>

namespace flowisle::analysis {
namespace {

// clear() would keep the memory.
template <class... Lists>
void release(Lists&... lists) {
    ((lists = Lists()), ...);
}

}  // namespace

Results read_for_report(const std::filesystem::path& file_or_folder, const Warn& warn) {
    using Size = std::pair<int, int>;
    Results results;
    with_results(file_or_folder, warn, [&](const StoredTrials& stored) {
        results = stored.header();
        results.trials.reserve(stored.size());
        std::map<std::string, Size> sizes;
        for (const InstanceRecord& one : results.instances)
            sizes[one.name] = {one.jobs, one.machines};
        std::set<std::tuple<std::string, std::string, Size>> seen;
        stored.for_each_batch([&](std::vector<TrialRecord>& batch) {
            for (TrialRecord& trial : batch) {
                if (!trial.feasible ||
                    !seen.emplace(trial.experiment, trial.algorithm, sizes[trial.instance])
                         .second) {
                    release(trial.island_trajectories, trial.migrations, trial.diversity);
                }
                release(trial.ranks, trial.figures);
                for (RescheduleRecord& answer : trial.reschedules) release(answer.sequence);
                results.trials.push_back(std::move(trial));
            }
        });
    });
    return results;
}

}  // namespace flowisle::analysis
