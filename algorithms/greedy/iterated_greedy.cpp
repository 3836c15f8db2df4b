#include <flowisle/algorithms/greedy/iterated_greedy.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>

namespace flowisle {

IteratedGreedy::IteratedGreedy(const SearchContext& context, const Parameters& parameters)
    : Walk(context, parameters.real("tau") * context.problem.temperature_scale()),
      destruction_(std::min(parameters.integer("d"), context.problem.jobs() - 1)) {}

std::vector<Parameter> IteratedGreedy::parameters() {
    return {integer_parameter("d", "4", 1, 10'000, "jobs removed in each iteration"),
            real_parameter("tau", "0.4", 0, 1e6, "temperature factor")};
}

Solution IteratedGreedy::construct(Deadline& deadline) { return neh(scans_, deadline); }

void IteratedGreedy::start(Deadline& deadline) {
    Solution first = construct(deadline);
    descend_by_insertion(first, scans_, rng_, deadline);
    move_to(first);
}

void IteratedGreedy::step(Deadline& deadline) {
    Solution candidate = current();
    const Sequence removed = remove_random_jobs(candidate, destruction_, rng_);
    insert_all(candidate, removed, scans_, deadline);
    descend_by_insertion(candidate, scans_, rng_, deadline);
    consider(candidate);
}

}  // namespace flowisle
