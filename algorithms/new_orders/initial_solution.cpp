#include <flowisle/algorithms/new_orders/initial_solution.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/problems/makespan/makespan.hpp>

namespace flowisle {
namespace {

// ANEHT. Keeping the old jobs in front gives each machine its availability.
void append_by_neh(Sequence& sequence, Jobs jobs, const Makespan& makespan, Scans& scans,
                   Deadline& deadline) {
    const auto scanner = makespan.scanner();
    const int first = count_of(sequence);
    for (const Job job : jobs) {
        const Range positions{first, count_of(sequence) + 1};
        int position = count_of(sequence);
        if (!deadline.expired()) {
            position = scanner->best_insertion(sequence, job, positions, Cost::worst()).to;
            scans.count(positions.size());
        }
        sequence.insert(sequence.begin() + position, job);
    }
}

}  // namespace

const NewOrders& new_orders_of(const Scans& scans) { return require<NewOrders>(scans.problem()); }

Solution initial_feasible_solution(Scans& scans, Deadline& deadline) {
    const NewOrders& problem = new_orders_of(scans);
    const Makespan makespan(problem.instance());
    Scans makespan_scans(makespan);
    Solution solution;
    insert_all(solution, problem.old_jobs(), makespan_scans, deadline);
    for (bool improved = true; improved && solution.cost.objective > problem.due();) {
        improved = insertion_pass(solution, problem.old_jobs(), makespan_scans, deadline) &&
                   !deadline.expired();
    }
    scans.count(makespan_scans.evaluations());
    append_by_neh(solution.sequence, problem.new_jobs(), makespan, scans, deadline);
    solution.cost = scans.cost(solution.sequence);
    return solution;
}

Solution blind_neh(Scans& scans, Deadline& deadline) {
    const Makespan makespan(new_orders_of(scans).instance());
    Scans makespan_scans(makespan);
    Solution solution = neh(makespan_scans, deadline);
    scans.count(makespan_scans.evaluations());
    solution.cost = scans.cost(solution.sequence);
    return solution;
}

}  // namespace flowisle
