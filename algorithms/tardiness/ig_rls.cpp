#include <flowisle/algorithms/tardiness/ig_rls.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/problems/bounds.hpp>

#include <algorithm>

namespace flowisle {

double karabulut_temperature(const Instance& instance) {
    const Time bound = taillard_bound(instance);
    Time sum = 0;
    for (const Time due : instance.due) sum += bound - due;
    return static_cast<double>(sum) / (10.0 * instance.jobs);
}

IgRls::IgRls(const SearchContext& context, const Parameters& parameters)
    : IgRls(context, parameters, dynamic_cast<const Tardiness&>(context.problem)) {}

IgRls::IgRls(const SearchContext& context, const Parameters& parameters, const Tardiness& problem)
    : Walk(context, parameters.real("tau") * karabulut_temperature(problem.instance())),
      destruction_(std::min(parameters.integer("d"), problem.jobs() - 1)),
      local_search_(problem, derive_seed(context.seed, "local search")) {}

std::vector<Parameter> IgRls::parameters() {
    return {integer_parameter("d", "4", 1, kMaxJobs, "jobs removed in each iteration"),
            real_parameter("tau", "1", 0, 1e6, "temperature factor")};
}

void IgRls::start(Deadline& deadline) {
    Solution first = neh(scans_, deadline);
    local_search_.improve(first, scans_, deadline);
    move_to(first);
}

void IgRls::step(Deadline& deadline) {
    Solution candidate = current();
    const Sequence removed = remove_random_jobs(candidate, destruction_, rng_);
    insert_all(candidate, removed, scans_, deadline);
    local_search_.improve(candidate, scans_, deadline);
    consider(candidate);
}

}  // namespace flowisle
