#include <flowisle/analysis/events.hpp>

#include <flowisle/framework/error.hpp>

#include <algorithm>
#include <map>

namespace flowisle::analysis {
namespace {

using Answers = std::vector<const RescheduleRecord*>;

std::size_t place_of(const std::vector<std::string>& names, const std::string& name) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) throw InputError("the results hold an unplanned '" + name + "'");
    return found - names.begin();
}

void add_point(Comparison& comparison, Block& block, const TrialRecord& trial,
               const Answers& answers) {
    const auto [best, worst] = std::minmax_element(answers.begin(), answers.end(),
                                                   [](auto* a, auto* b) { return a->z < b->z; });
    const double least = (*best)->z;
    if (least <= 0 && (*worst)->z > least) {
        ++comparison.points_left_out;
        return;
    }
    for (const RescheduleRecord* answer : answers) {
        const bool hit = answer->z == least;
        const double deviation = hit ? 0 : 100 * (answer->z - least) / least;
        block.samples[place_of(comparison.algorithms, answer->method)].outcomes.push_back(
            {answer->z, deviation, answer->seconds, hit, &trial, answer->point});
    }
}

void take_means(Sample& sample, bool finished) {
    if (sample.outcomes.empty()) return;
    for (const Outcome& outcome : sample.outcomes) {
        sample.mean_objective += outcome.objective;
        sample.mean_deviation += outcome.deviation;
    }
    sample.mean_objective /= count_of(sample.outcomes);
    sample.mean_deviation /= count_of(sample.outcomes);
    sample.complete = finished;
}

std::map<double, Comparison> compare_team(const Results& results,
                                          const ExperimentRecord& experiment,
                                          const std::string& team) {
    std::map<double, Comparison> by_alpha;
    std::vector<int> finished(experiment.instances.size());
    for (const TrialRecord& trial : results.trials) {
        if (trial.experiment != experiment.name || trial.algorithm != team) continue;
        const std::size_t instance = place_of(experiment.instances, trial.instance);
        ++finished[instance];
        std::map<std::pair<double, int>, Answers> points;
        for (const auto& answer : trial.reschedules) {
            points[{answer.alpha, answer.point}].push_back(&answer);
        }
        for (const auto& [point, answers] : points) {
            if (answers.size() < 2) continue;
            Comparison& comparison = by_alpha[point.first];
            if (comparison.experiment == nullptr) {
                comparison = {.experiment = &experiment,
                              .at_events = true,
                              .alpha = point.first,
                              .team = team,
                              .blocks = empty_blocks(results, experiment, answers.size())};
                for (const auto* answer : answers) comparison.algorithms.push_back(answer->method);
            }
            add_point(comparison, comparison.blocks[instance], trial, answers);
        }
    }
    for (auto& [alpha, comparison] : by_alpha) {
        for (std::size_t instance = 0; instance < finished.size(); ++instance) {
            for (Sample& sample : comparison.blocks[instance].samples) {
                take_means(sample, finished[instance] == experiment.replicates);
            }
        }
    }
    return by_alpha;
}

}  // namespace

std::vector<Comparison> compare_at_events(const Results& results,
                                          const ExperimentRecord& experiment) {
    std::vector<Comparison> comparisons;
    const auto rescheduled = [&](const TrialRecord& trial) {
        return !trial.reschedules.empty() && trial.experiment == experiment.name;
    };
    if (std::ranges::none_of(results.trials, rescheduled)) return comparisons;
    for (const std::string& team : experiment.algorithms) {
        for (auto& [alpha, comparison] : compare_team(results, experiment, team)) {
            comparisons.push_back(std::move(comparison));
        }
    }
    return comparisons;
}

}  // namespace flowisle::analysis
