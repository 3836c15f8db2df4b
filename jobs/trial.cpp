#include <flowisle/jobs/trial.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/jobs/launch.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace flowisle {
namespace {

using Algorithms = std::vector<Algorithm>;

constexpr int kLargestCompleteGraph = 1024;

Algorithms algorithms_of(const Catalogue& catalogue, const TrialOptions& options) {
    Algorithms algorithms;
    algorithms.reserve(options.algorithms.size());
    for (const std::string& spelling : options.algorithms) {
        algorithms.push_back(catalogue.algorithm(spelling, options.problem));
    }
    return algorithms;
}

bool iterates(const Algorithm& algorithm) { return !algorithm.entry->iteration.empty(); }

Budget budget_of(const Algorithms& algorithms, const Flowshop& problem,
                 const TrialOptions& options) {
    const int machines = problem.instance().machines;
    Budget budget = options.budget;
    if (options.time_factor) {
        const double seconds = seconds_at(*options.time_factor, problem.jobs(), machines);
        budget.seconds = std::min(seconds, budget.seconds.value_or(seconds));
    }
    if (budget.seconds || budget.iterations || budget.target) return budget;
    for (const Algorithm& algorithm : algorithms) {
        if (const auto& own = algorithm.entry->default_iterations) {
            budget.iterations =
                std::max(budget.iterations.value_or(0), own(problem, algorithm.parameters));
        } else if (iterates(algorithm)) {
            return {.seconds = seconds_at(kDefaultTimeFactor, problem.jobs(), machines)};
        }
    }
    return budget;
}

void check_islands(const Archipelago& plan, int algorithms) {
    if (plan.islands < algorithms) {
        throw InputError(fmt::format("{} algorithms need at least as many islands, and not {}",
                                     algorithms, plan.islands));
    }
    if (plan.migration.topology == Shape::complete && plan.islands > kLargestCompleteGraph) {
        throw InputError(fmt::format(
            "a complete topology takes at most {} islands, and not {}; a hypercube has far fewer "
            "edges and nearly as short paths",
            kLargestCompleteGraph, plan.islands));
    }
}

void check_target(const Budget& budget, const Problem& problem) {
    if (budget.seconds || budget.iterations || !budget.target) return;
    const auto bound = problem.lower_bound();
    if (!bound || *budget.target >= problem.value(*bound)) return;
    throw InputError(fmt::format(
        "the target {} is below the lower bound {}, so the search would never end; raise it, or "
        "limit the time or the iterations as well",
        *budget.target, problem.value(*bound)));
}

void describe_result(TrialRecord& record, const Solution& best, const Flowshop& problem) {
    if (!is_permutation(best.sequence, problem.jobs()) ||
        problem.cost(best.sequence) != best.cost) {
        throw std::logic_error("the search's result disagrees with the plain evaluator");
    }
    record.sequence = best.sequence;
    record.objective = problem.value(best.cost.objective);
    record.feasible = best.cost.feasible();
    record.violation = problem.instance().in_user_units(best.cost.violation);
    if (const auto bound = problem.lower_bound()) record.lower_bound = problem.value(*bound);
}

}  // namespace

Archipelago plan_trial(const Catalogue& catalogue, const Flowshop& problem,
                       const TrialOptions& options, std::uint64_t seed, int ranks) {
    const Algorithms algorithms = algorithms_of(catalogue, options);
    Archipelago plan{.problem = problem,
                     .islands = islands_of(options),
                     .make =
                         [algorithms](int island, const SearchContext& context) {
                             return algorithms[island % algorithms.size()].make(context);
                         },
                     .migration = options.migration,
                     .budget = budget_of(algorithms, problem, options),
                     .seed = seed,
                     .threads = options.threads};
    plan.spread = std::all_of(algorithms.begin(), algorithms.end(),
                              [](const Algorithm& each) { return each.entry->uses_executor; });
    const bool single = plan.islands == 1 && !options.islands;
    const bool timed = plan.budget.seconds && !plan.budget.iterations;
    if (single && timed && ranks > 1 && algorithms.front().entry->name == "auto") {
        plan.islands = ranks;
        plan.migration.async = true;
    } else if (single) {
        plan.migration = {.every = kLongestInterval};
    }
    check_islands(plan, count_of(algorithms));
    if (std::any_of(algorithms.begin(), algorithms.end(), iterates)) {
        check_target(plan.budget, problem);
    } else {
        plan.migration.topology = Shape::none;
    }
    return plan;
}

void check_trial(const Catalogue& catalogue, const Flowshop& problem, const TrialOptions& options,
                 int ranks) {
    plan_trial(catalogue, problem, options, 1, ranks);
}

TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Poll on_poll) {
    Communicator alone;
    TrialRecord record = run_trial(catalogue, problem, options, seed, alone, std::move(on_poll));
    if (record.islands == 1) record.ranks.clear();
    return record;
}

TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Communicator& group,
                      Poll on_poll, std::function<void(const Progress&)> watch) {
    Archipelago plan = plan_trial(catalogue, problem, options, seed, group.size());
    plan.on_poll = std::move(on_poll);
    plan.watch = std::move(watch);
    ArchipelagoResult result = run_archipelago(plan, group);

    TrialRecord record = std::move(result.record);
    if (group.rank() == 0) describe_result(record, result.best, problem);
    record.instance = problem.instance().name;
    record.problem = options.problem;
    for (const std::string& spelling : options.algorithms) {
        record.algorithm += (record.algorithm.empty() ? "" : "+") + spelling;
    }
    record.seed = seed;
    record.islands = plan.islands;
    record.threads = options.threads;
    record.simd = simd_in_use();
    static const std::string host = host_name();
    static const int cpus = count_of(allowed_cpus());
    record.host = host;
    record.cpus = cpus;
    if (plan.islands == 1) record.island_trajectories.clear();
    if (plan.islands == 1 && !options.islands) record.diversity.clear();
    return record;
}

}  // namespace flowisle
