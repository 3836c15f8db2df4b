// The first solution of every search for new orders (Pérez-González et al., 2009).
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/framework/scans.hpp>
#include <flowisle/problems/new_orders/new_orders.hpp>

namespace flowisle {

/// The problem that `scans` are of, which must be new orders.
const NewOrders& new_orders_of(const Scans& scans);

/// The old jobs by NEH, then the new ones by ANEHT: NEH on machines that are first free when the
/// old jobs leave them. If NEH misses the due date, the old jobs first descend by insertion; the
/// result is infeasible only if that fails too.
Solution initial_feasible_solution(Scans& scans, Deadline& deadline);

/// NEH on all jobs for the makespan, blind to the due date. The cost is that for new orders.
Solution blind_neh(Scans& scans, Deadline& deadline);

}  // namespace flowisle
