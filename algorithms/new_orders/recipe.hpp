// Makes a plain instance one for new orders.
#pragma once

#include <flowisle/problems/instance.hpp>

namespace flowisle {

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

}  // namespace flowisle
