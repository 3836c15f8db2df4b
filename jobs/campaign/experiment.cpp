#include <flowisle/jobs/campaign/experiment.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/numbers.hpp>
#include <flowisle/framework/random.hpp>

#include <algorithm>
#include <limits>

namespace flowisle {
namespace {

std::string option(const ExperimentRecord& experiment, const std::string& key,
                   const std::string& default_value) {
    return experiment.options.contains(key) ? experiment.options.at(key) : default_value;
}

// About one pass over the insertion neighbourhood on vector kernels.
double seconds_per_pass(const std::string& problem, const InstanceRecord& instance) {
    const double jobs = instance.jobs;
    if (problem == "no-wait") return 2e-6 + 2e-9 * jobs * jobs;
    const bool has_tails = problem == "makespan" || problem == "new-orders";
    return 2e-6 + 4e-10 * jobs * jobs * instance.machines * (has_tails ? 1 : 1 + jobs / 20);
}

// Null if the results come from a program with other algorithms.
const AlgorithmEntry* entry_of(const Catalogue& catalogue, const TrialOptions& options) {
    try {
        return catalogue.algorithm(options.algorithms.front(), options.problem).entry;
    } catch (const InputError&) {
        return nullptr;
    }
}

// How many budgets a disrupted trial spends: one for each alpha at each point.
double budgets_of(const ExperimentRecord& experiment, const InstanceRecord& instance) {
    const std::string alphas = option(experiment, "alpha", "");
    const std::string events = option(experiment, "events", "");
    const auto listed = std::count(events.begin(), events.end(), '{') - 1;
    const double points =
        events.empty() ? instance.jobs : static_cast<double>(std::max(1L, listed));
    return points * static_cast<double>(1 + std::count(alphas.begin(), alphas.end(), ','));
}

}  // namespace

TrialOptions options_of(const ExperimentRecord& experiment, const std::string& algorithm) {
    TrialOptions options;
    for (const TrialOption& known : trial_options()) {
        const auto set = experiment.options.find(known.key);
        if (set != experiment.options.end()) known.set(options, known.key, set->second);
    }
    options.problem = experiment.problem;
    options.algorithms =
        experiment.problem == kDisrupted ? std::vector{algorithm} : split_mixture(algorithm);
    return options;
}

int ranks_per_trial(const ExperimentRecord& experiment) {
    const std::string ranks = option(experiment, "ranks_per_trial", "1");
    return static_cast<int>(parse_integer("ranks_per_trial", ranks, 1, 1'000'000));
}

std::uint64_t trial_seed(const ExperimentRecord& experiment, const std::string& instance,
                         const std::string& algorithm, int replicate) {
    std::uint64_t seed =
        parse_integer("seed", option(experiment, "seed", "1"), 0, kLastCampaignSeed);
    for (const auto* part : {&experiment.problem, &instance, &algorithm}) {
        seed = derive_seed(seed, *part);
    }
    return derive_seed(seed, replicate) & static_cast<std::uint64_t>(kLastCampaignSeed);
}

Estimate estimate_trial(const Catalogue& catalogue, const ExperimentRecord& experiment,
                        const TrialOptions& options, const InstanceRecord& instance) {
    constexpr double kNever = std::numeric_limits<double>::infinity();
    constexpr double kUsualGenerations = 1000;
    const bool disrupted = experiment.problem == kDisrupted;
    const AlgorithmEntry* entry = disrupted ? nullptr : entry_of(catalogue, options);
    const double pass = seconds_per_pass(experiment.problem, instance);
    const double per_factor = seconds_at(1, instance.jobs, instance.machines);
    const double limit = std::min(options.budget.seconds.value_or(kNever),
                                  options.time_factor.value_or(kNever) * per_factor);
    const int islands_each = std::max(1, islands_of(options) / ranks_per_trial(experiment));

    double work = kNever;
    if (entry != nullptr && entry->iteration.empty() && options.algorithms.size() == 1) {
        work = pass;
    } else if (options.budget.iterations) {
        work = pass * (1 + static_cast<double>(*options.budget.iterations)) * islands_each;
    } else if (limit == kNever && entry != nullptr && entry->default_iterations) {
        work = pass * kUsualGenerations * islands_each;
    }
    Estimate estimate{std::min(work, limit), limit <= work};
    if (estimate.seconds == kNever)
        estimate = {kDefaultTimeFactor * per_factor, !options.budget.target};
    if (disrupted) estimate = {estimate.seconds * budgets_of(experiment, instance), false};
    return estimate;
}

}  // namespace flowisle
