// Random problems of new orders.
#pragma once

#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/new_orders/new_orders.hpp>

#include "support/support.hpp"

namespace flowisle {

/// Some random jobs are old, and are due at `factor` times their makespan in a random order.
inline NewOrders random_orders(Instance instance, int old_jobs, double factor, Random& rng) {
    instance.old_jobs = random_sequence(instance.jobs, rng);
    instance.old_jobs.resize(old_jobs);
    const Time makespan = Makespan(instance).cost(instance.old_jobs).objective;
    instance.common_due = static_cast<Time>(factor * static_cast<double>(makespan));
    return NewOrders(instance);
}

}  // namespace flowisle
