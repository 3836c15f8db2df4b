#include "support/no_wait.hpp"

#include "support/support.hpp"

namespace flowisle {

Instance random_no_wait_instance(int jobs, Random& rng, Time high) {
    const int machines = 1 + rng.below(5);
    Instance instance = random_instance(jobs, machines, rng, 0, high);
    if (rng.chance(0.75)) instance.setup.resize(instance.processing.size() * jobs);
    for (Time& time : instance.setup) time = rng.between(0, high);
    switch (rng.below(5)) {
        case 0:
            break;
        case 1:
            instance.release.assign(jobs, rng.between(0, high));
            break;
        default:
            const Time latest = rng.between(1, 2 * high * jobs + 1);
            instance.release.resize(jobs);
            for (Time& time : instance.release) time = rng.between(0, latest);
    }
    return instance;
}

std::vector<std::vector<Operation>> simulate_no_wait(const Instance& instance, Jobs sequence) {
    std::vector operations(instance.jobs, std::vector<Operation>(instance.machines));
    Job last = -1;
    for (const Job job : sequence) {
        const auto fits_from = [&](Time clock) {
            for (int machine = 0; machine < instance.machines; ++machine) {
                const Time setup = last < 0 ? 0 : instance.setup_time(machine, last, job);
                if (last >= 0 && clock < operations[last][machine].end + setup) return false;
                operations[job][machine] = {clock, clock + instance.time(job, machine), setup};
                clock = operations[job][machine].end;
            }
            return true;
        };
        Time start = instance.release.empty() ? 0 : instance.release[job];
        while (!fits_from(start)) ++start;
        last = job;
    }
    return operations;
}

}  // namespace flowisle
