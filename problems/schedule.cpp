#include <flowisle/problems/schedule.hpp>

namespace flowisle {

Schedule earliest_schedule(const Instance& instance, Jobs sequence) {
    Schedule schedule;
    schedule.sequence.assign(sequence.begin(), sequence.end());
    schedule.operations.assign(instance.jobs, std::vector<Operation>(instance.machines));
    std::vector<Time> front(instance.machines);
    for (const Job job : sequence) {
        append_job(front, instance.times(job));
        for (int machine = 0; machine < instance.machines; ++machine) {
            const Time end = front[machine];
            schedule.operations[job][machine] = {end - instance.time(job, machine), end};
        }
    }
    return schedule;
}

}  // namespace flowisle
