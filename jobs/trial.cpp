#include <flowisle/jobs/trial.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/framework/simd.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace flowisle {
namespace {

constexpr double kDefaultTimeFactor = 10;

double seconds_at(double time_factor, const Instance& instance) {
    return instance.jobs * (instance.machines / 2.0) * time_factor / 1000;
}

}  // namespace

Budget trial_budget(const Catalogue& catalogue, const Flowshop& problem,
                    const TrialOptions& options) {
    const Algorithm algorithm = catalogue.algorithm(options.algorithms.front(), options.problem);
    Budget budget = options.budget;
    if (options.time_factor) {
        const double seconds = seconds_at(*options.time_factor, problem.instance());
        budget.seconds = std::min(seconds, budget.seconds.value_or(seconds));
    }
    if (budget.seconds || budget.iterations || budget.target) return budget;
    if (algorithm.entry->default_iterations) {
        budget.iterations = algorithm.entry->default_iterations(problem, algorithm.parameters);
    } else if (!algorithm.entry->iteration.empty()) {
        budget.seconds = seconds_at(kDefaultTimeFactor, problem.instance());
    }
    return budget;
}

TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Errand errand) {
    const auto cpu_seconds = options.threads == 1 ? thread_cpu_seconds : process_cpu_seconds;
    const double cpu_before = cpu_seconds();
    const auto search = catalogue.algorithm(options.algorithms.front(), options.problem)
                            .make({problem, derive_seed(seed, 0), options.threads});
    Driver driver(*search, trial_budget(catalogue, problem, options), std::move(errand));
    driver.run();

    const Solution& best = search->best();
    TrialRecord record;
    record.seconds = driver.seconds();
    record.cpu_seconds = cpu_seconds() - cpu_before;
    if (!is_permutation(best.sequence, problem.jobs()) ||
        problem.cost(best.sequence) != best.cost) {
        throw std::logic_error("the search's result disagrees with the plain evaluator");
    }
    record.instance = problem.instance().name;
    record.problem = options.problem;
    record.algorithm = options.algorithms.front();
    record.seed = seed;
    record.sequence = best.sequence;
    record.objective = problem.value(best.cost.objective);
    record.feasible = best.cost.feasible();
    record.violation = problem.instance().in_user_units(best.cost.violation);
    if (const auto bound = problem.lower_bound()) record.lower_bound = problem.value(*bound);
    record.optimal = driver.optimal();
    record.cut_short = driver.cut_short();
    record.interrupted = driver.interrupted();
    record.iterations = driver.iterations();
    record.evaluations = search->evaluations();
    record.threads = options.threads;
    record.simd = simd_in_use();
    record.trajectory = driver.trajectory();
    record.figures = search->figures();
    return record;
}

void check_trial(const Catalogue& catalogue, const Flowshop& problem, const TrialOptions& options,
                 int /*ranks*/) {
    trial_budget(catalogue, problem, options);
}

TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Communicator& /*group*/,
                      Errand errand) {
    return run_trial(catalogue, problem, options, seed, std::move(errand));
}

}  // namespace flowisle
