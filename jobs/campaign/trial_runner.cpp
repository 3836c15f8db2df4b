#include <flowisle/jobs/campaign/trial_runner.hpp>

#include <flowisle/jobs/disruption/study.hpp>
#include <flowisle/jobs/recipes.hpp>
#include <flowisle/jobs/trial.hpp>
#include <flowisle/problems/files/native.hpp>

#include <new>
#include <utility>

namespace flowisle {

void TrialRunner::prepare(const Cell& cell) {
    if (cell_ == &cell) return;
    const Cell* last = std::exchange(cell_, nullptr);
    const std::string& problem = cell.experiment->problem;
    if (last == nullptr || last->instance != cell.instance ||
        last->experiment->problem != problem) {
        instance_ = instance_from_json(cell.instance->data, cell.instance->name);
        problem_ =
            problem == kDisrupted ? nullptr : pose_problem(catalogue_->problem(problem), instance_);
    }
    options_ = options_of(*cell.experiment, *cell.algorithm);
    cell_ = &cell;
}

TrialRecord TrialRunner::run_prepared(std::uint64_t seed, Communicator* group,
                                      const Poll& on_poll) const {
    if (!problem_) {
        return run_disrupted_trial(*catalogue_, instance_, options_,
                                   disruption_options(cell_->experiment->options), seed, on_poll);
    }
    return group == nullptr ? run_trial(*catalogue_, *problem_, options_, seed, on_poll)
                            : run_trial(*catalogue_, *problem_, options_, seed, *group, on_poll);
}

queue::Outcome TrialRunner::run(Place place, Communicator* group, const Poll& on_poll) {
    const Cell& cell = plan_->cell_at(place);
    const int replicate = static_cast<int>(place - cell.first) + 1;
    // A group prepares outside the net below: if one rank failed alone, the others would wait.
    if (group != nullptr) prepare(cell);
    queue::Outcome outcome{.place = place};
    try {
        prepare(cell);
        outcome.trial = run_prepared(
            trial_seed(*cell.experiment, cell.instance->name, *cell.algorithm, replicate), group,
            on_poll);
    } catch (const std::bad_alloc&) {
        outcome.failure = "out of memory";
    } catch (const std::exception& error) {
        outcome.failure = *error.what() == '\0' ? "no cause was given" : error.what();
    }
    outcome.trial.experiment = cell.experiment->name;
    outcome.trial.instance = cell.instance->name;
    outcome.trial.algorithm = *cell.algorithm;
    outcome.trial.replicate = replicate;
    return outcome;
}

}  // namespace flowisle
