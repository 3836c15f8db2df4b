#include <flowisle/problems/bounds.hpp>

#include <algorithm>
#include <limits>
#include <numeric>

namespace flowisle {

Time taillard_bound(const Instance& instance) {
    const int machines = instance.machines;
    std::vector<Time> load(machines);
    std::vector<Time> least_before(machines, std::numeric_limits<Time>::max());
    std::vector<Time> least_after = least_before;
    Time bound = 0;
    for (Job job = 0; job < instance.jobs; ++job) {
        const Time work = instance.work(job);
        bound = std::max(bound, work);
        Time before = 0;
        for (int machine = 0; machine < machines; ++machine) {
            least_before[machine] = std::min(least_before[machine], before);
            before += instance.time(job, machine);
            least_after[machine] = std::min(least_after[machine], work - before);
            load[machine] += instance.time(job, machine);
        }
    }
    for (int machine = 0; machine < machines; ++machine) {
        bound = std::max(bound, least_before[machine] + load[machine] + least_after[machine]);
    }
    return bound;
}

Time completion_bound(const Instance& instance, Delays delays) {
    // A critical path enters each operation either from the job before, once for each job, or
    // from the machine before, once for each machine.
    std::vector<Time> longest_on(instance.machines);
    Time bound = 0;
    for (Job job = 0; job < instance.jobs; ++job) {
        const auto times = instance.times(job);
        bound += *std::ranges::max_element(times);
        for (int machine = 1; machine < instance.machines; ++machine) {
            longest_on[machine] = std::max(longest_on[machine], times[machine]);
        }
    }
    if (delays == Delays::setups_and_releases) {
        const auto largest = [](const std::vector<Time>& times) {
            return times.empty() ? 0 : *std::ranges::max_element(times);
        };
        bound += largest(instance.release) + instance.jobs * largest(instance.setup);
    }
    return std::accumulate(longest_on.begin(), longest_on.end(), bound);
}

}  // namespace flowisle
