#include <flowisle/problems/no_wait/bounds.hpp>

#include <flowisle/problems/flowshop.hpp>
#include <flowisle/problems/no_wait/assignment.hpp>

#include <algorithm>
#include <limits>

namespace flowisle {
namespace {

Time cheapest_onward_arc(const Arcs& arcs, Job from) {
    if (arcs.depot() == 1) return 0;
    Time cheapest = std::numeric_limits<Time>::max();
    for (Job to = 0; to < from; ++to) cheapest = std::min(cheapest, arcs(from, to));
    for (Job to = from + 1; to < arcs.depot(); ++to) cheapest = std::min(cheapest, arcs(from, to));
    return cheapest;
}

}  // namespace

Time assignment_bound(const Arcs& arcs) {
    Time first_release = arcs.release(0);
    for (Job job = 1; job < arcs.depot(); ++job) {
        first_release = std::min(first_release, arcs.release(job));
    }
    const std::vector<Time> first_arcs(arcs.depot(), first_release);
    return *solve_assignment(arcs, first_arcs).optimum;
}

Time release_bound(const Arcs& arcs) {
    std::vector<Time> keys(arcs.depot());
    Time ending = std::numeric_limits<Time>::max();
    for (Job job = 0; job < arcs.depot(); ++job) {
        keys[job] = -arcs.release(job);
        ending = std::min(ending, arcs(job, arcs.depot()));
    }
    Time bound = 0;
    Time onward = 0;
    for (const Job job : jobs_by_rising(keys)) {
        const Time cheapest = cheapest_onward_arc(arcs, job);
        onward += cheapest;
        ending = std::min(ending, arcs(job, arcs.depot()) - cheapest);
        bound = std::max(bound, arcs.release(job) + onward + ending);
    }
    return bound;
}

}  // namespace flowisle
