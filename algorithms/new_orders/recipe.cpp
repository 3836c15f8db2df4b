#include <flowisle/algorithms/new_orders/recipe.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/problems/makespan/makespan.hpp>

#include <fmt/format.h>

#include <cmath>

namespace flowisle {

Instance with_new_orders(Instance instance, const NewOrdersRecipe& recipe) {
    const int old_jobs = recipe.old_jobs.value_or(instance.jobs / 2);
    if (old_jobs < 1 || old_jobs >= instance.jobs) {
        throw InputError(
            fmt::format("new-orders needs both old and new jobs, but {} of the {} in "
                        "'{}' would be old",
                        old_jobs, instance.jobs, instance.name));
    }
    instance.old_jobs = identity_sequence(old_jobs);
    const Makespan old_order(only_jobs(instance, instance.old_jobs));
    Scans scans(old_order);
    // No deadline, since the due date must not depend on when a signal came.
    Solution built;
    for (const Job job : old_order.insertion_order()) insert_at_best_position(built, job, scans);

    const Time makespan = built.cost.objective;
    const __int128_t millionths = std::llround(recipe.slack * 1e6);
    const auto slack = static_cast<Time>(makespan * millionths / 1'000'000);
    instance.common_due =
        Random(seed_for(instance, recipe.seed)).between(makespan, makespan + slack);
    return instance;
}

}  // namespace flowisle
