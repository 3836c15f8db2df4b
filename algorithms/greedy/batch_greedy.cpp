#include <flowisle/algorithms/greedy/batch_greedy.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>

namespace flowisle {

Solution Rebuild::operator()(Solution solution, Scans& scans, Random& rng,
                             Deadline& deadline) const {
    const int count = std::min(destruction, count_of(solution.sequence) - 1);
    const Sequence before = solution.sequence;
    const Sequence removed = remove_random_jobs(solution, count, rng);
    if (descend_partial) {
        solution.cost = scans.cost(solution.sequence);
        descend_by_blocks(solution, scans, rng, deadline);
    }
    insert_all(solution, removed, scans, deadline, idle ? Ties::idle : Ties::earliest);
    // A repair often restores the old local optimum, from which a descent would find nothing.
    if (solution.sequence != before) descend_by_blocks(solution, scans, rng, deadline);
    return solution;
}

BatchGreedy::BatchGreedy(const SearchContext& context, const Parameters& parameters)
    : Walk(context, parameters.real("tau") * context.problem.temperature_scale()),
      rebuild_{.destruction = parameters.integer("d"),
               .idle = parameters.text("ties") == "idle",
               .descend_partial = parameters.text("partial") == "yes"} {}

std::vector<Parameter> BatchGreedy::parameters(const std::string& d, const std::string& tau,
                                               bool partial) {
    return {integer_parameter("d", d, 1, 10'000, "jobs removed in each iteration"),
            real_parameter("tau", tau, 0, 1e6, "temperature factor"),
            choice_parameter("ties", {"idle", "first"},
                             "which of equally good positions a repair takes"),
            choice_parameter("partial", {partial ? "yes" : "no", partial ? "no" : "yes"},
                             "descend before the repair too")};
}

Solution BatchGreedy::construct(Deadline& deadline) {
    Solution first;
    insert_all(first, problem_.insertion_order(), scans_, deadline, Ties::idle);
    return first;
}

void BatchGreedy::start(Deadline& deadline) {
    Solution first = construct(deadline);
    descend_by_blocks(first, scans_, rng_, deadline);
    move_to(first);
}

void BatchGreedy::step(Deadline& deadline) {
    consider(rebuild_(current(), scans_, rng_, deadline));
}

}  // namespace flowisle
