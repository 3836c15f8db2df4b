#include <flowisle/jobs/campaign/verify.hpp>

#include <flowisle/jobs/campaign/experiment.hpp>
#include <flowisle/jobs/campaign/procedure.hpp>
#include <flowisle/storage/folder.hpp>

#include <algorithm>

namespace flowisle {
namespace {

std::string fault_in_trajectory(const TrialRecord& trial) {
    const auto& points = trial.trajectory;
    if (trial.feasible && (points.empty() || points.back().objective != trial.objective)) {
        return "the trajectory does not end at the objective";
    }
    const auto worsens = [](const TrajectoryPoint& one, const TrajectoryPoint& next) {
        return !(next.objective <= one.objective);
    };
    const bool falls = std::adjacent_find(points.begin(), points.end(), worsens) == points.end();
    return falls ? "" : "the trajectory gets worse";
}

bool has_experiment(const std::string& campaign, const std::string& name) {
    const auto tables = TomlTable::parse(campaign, "the stored campaign").tables("experiment");
    return std::ranges::any_of(tables, [&](const TomlTable& table) {
        return table.has("name") && table.scalar("name") == name;
    });
}

class Verifier {
public:
    Verifier(const Results& header, const Catalogue& catalogue)
        : problems_(catalogue), named_solve_(has_experiment(header.campaign, "solve")) {
        for (const InstanceRecord& each : header.instances) instances_[each.name] = &each;
        for (const ExperimentRecord& each : header.experiments) experiments_[each.name] = &each;
    }

    std::string fault_in(const TrialRecord& trial) {
        if (!instances_.contains(trial.instance)) return "its instance is not stored";
        if (!experiments_.contains(trial.experiment)) return "its experiment is not stored";
        const ExperimentRecord& experiment = *experiments_[trial.experiment];
        if (trial.problem != experiment.problem) return "its problem is not its experiment's";
        // A trial of `solve` keeps its own seed when it is merged into a campaign.
        const bool own = experiment.name == "solve" && !named_solve_ &&
                         experiment.options.contains("seed") &&
                         experiment.options.at("seed") == std::to_string(trial.seed);
        if (!own && trial.seed !=
                        trial_seed(experiment, trial.instance, trial.algorithm, trial.replicate)) {
            return "its seed is not the one that the campaign gives it";
        }
        const Problem& problem = problems_.pose(trial.problem, *instances_[trial.instance]);
        const std::string fault = problems_.procedure().fault_in(problem, experiment, trial);
        return fault.empty() ? fault_in_trajectory(trial) : fault;
    }

private:
    ProblemCache problems_;
    bool named_solve_;
    std::map<std::string, const InstanceRecord*> instances_;
    std::map<std::string, const ExperimentRecord*> experiments_;
};

}  // namespace

Verification verify_results(const std::filesystem::path& file_or_folder,
                            const Catalogue& catalogue) {
    Verification found;
    const auto note_damage = [&](const std::string& what) { found.damaged.push_back(what); };
    with_results(file_or_folder, note_damage, [&](const StoredTrials& stored) {
        found.planned = stored.planned();
        found.checked = 0;
        found.wrong.clear();
        Verifier verifier(stored.header(), catalogue);
        stored.for_each_batch([&](const std::vector<TrialRecord>& batch) {
            found.checked += std::ssize(batch);
            for (const TrialRecord& trial : batch) {
                std::string fault = verifier.fault_in(trial);
                if (fault.empty()) continue;
                found.wrong.push_back({trial.experiment, trial.instance, trial.algorithm,
                                       trial.replicate, std::move(fault)});
            }
        });
    });
    return found;
}

}  // namespace flowisle
