#include <flowisle/algorithms/new_orders/order_greedy.hpp>

#include <flowisle/algorithms/new_orders/initial_solution.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>

namespace flowisle {

OrderGreedy::OrderGreedy(const SearchContext& context, const Parameters& parameters)
    : Walk(context, parameters.real("tau") * context.problem.temperature_scale()),
      orders_(new_orders_of(scans_)),
      destruction_(std::min(parameters.integer("d"), context.problem.jobs() - 1)) {}

std::vector<Parameter> OrderGreedy::parameters() {
    return {integer_parameter("d", "4", 1, 10'000, "jobs removed in each iteration"),
            real_parameter("tau", "0.4", 0, 1e6, "temperature factor")};
}

void OrderGreedy::start(Deadline& deadline) {
    Solution first = initial_feasible_solution(scans_, deadline);
    descend_by_blocks(first, scans_, rng_, deadline);
    move_to(first);
}

void OrderGreedy::step(Deadline& deadline) {
    Solution candidate = current();
    Sequence removed = remove_random_jobs(candidate, destruction_, rng_);
    std::stable_partition(removed.begin(), removed.end(),
                          [&](Job job) { return orders_.is_old(job); });
    insert_all(candidate, removed, scans_, deadline, Ties::snug);
    descend_by_blocks(candidate, scans_, rng_, deadline);
    consider(candidate);
}

}  // namespace flowisle
