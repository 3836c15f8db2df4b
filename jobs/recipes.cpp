#include <flowisle/jobs/recipes.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/problems/makespan/makespan.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace flowisle {

std::uint64_t seed_for(const Instance& instance, std::uint64_t seed) {
    for (const Time time : instance.processing) seed = derive_seed(seed, time);
    return seed;
}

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

std::unique_ptr<Flowshop> pose_problem(const ProblemEntry& problem, const Instance& instance) {
    const bool plain = instance.old_jobs.empty() && !instance.common_due;
    if (problem.name == "new-orders" && plain) return problem.make(with_new_orders(instance));
    return problem.make(instance);
}

std::vector<std::string> ignored_data(const ProblemEntry& problem, const Instance& instance) {
    std::vector<std::string> warnings;
    const auto check = [&](Data data, bool present, const char* what) {
        if (!present || std::count(problem.uses.begin(), problem.uses.end(), data) > 0) return;
        warnings.push_back(fmt::format("the problem {} ignores the {} of '{}'", problem.name, what,
                                       instance.name));
    };
    check(Data::due, !instance.due.empty(), "due dates");
    check(Data::release, !instance.release.empty(), "release dates");
    check(Data::setup, !instance.setup.empty(), "setup times");
    check(Data::old_jobs, !instance.old_jobs.empty() || instance.common_due,
          "old jobs and common due date");
    return warnings;
}

}  // namespace flowisle
