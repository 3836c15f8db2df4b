// Poses a problem on an instance, with the recipes that need an algorithm to do so.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>

#include <memory>
#include <string>
#include <vector>

namespace flowisle {

/// A seed that follows from `seed` and the processing times, and not from the instance's name.
std::uint64_t seed_for(const Instance& instance, std::uint64_t seed);

/// The recipe of Pérez-González et al. (2009), with their values as defaults.
struct NewOrdersRecipe {
    /// How many of the first jobs are old; half of them by default.
    std::optional<int> old_jobs{};
    /// The due date is drawn from C to (1 + slack) C, C being the old jobs' NEH makespan.
    double slack = 0.4;
    std::uint64_t seed = 1;
};

/// Throws an InputError unless that leaves both old and new jobs.
Instance with_new_orders(Instance instance, const NewOrdersRecipe& recipe = {});

/// Throws an InputError if the instance lacks what the problem needs. For new orders, an instance
/// with neither old jobs nor their due date gets both from the recipe, always the same ones.
std::unique_ptr<Flowshop> pose_problem(const ProblemEntry& problem, const Instance& instance);

/// A warning for each kind of data in the instance that the problem ignores.
std::vector<std::string> ignored_data(const ProblemEntry& problem, const Instance& instance);

}  // namespace flowisle
