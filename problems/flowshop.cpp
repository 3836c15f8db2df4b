#include <flowisle/problems/flowshop.hpp>

#include <flowisle/framework/random.hpp>

#include <algorithm>

namespace flowisle {

Sequence Flowshop::insertion_order() const {
    std::vector<Time> keys = work_by_job(instance_);
    for (Time& key : keys) key = -key;
    return jobs_by_rising(keys);
}

Sequence jobs_by_rising(const std::vector<Time>& keys) {
    Sequence jobs = identity_sequence(count_of(keys));
    std::ranges::sort(jobs,
                      [&](Job a, Job b) { return std::pair(keys[a], a) < std::pair(keys[b], b); });
    return jobs;
}

std::vector<Time> work_by_job(const Instance& instance) {
    std::vector<Time> work(instance.jobs);
    for (Job job = 0; job < instance.jobs; ++job) work[job] = instance.work(job);
    return work;
}

Instance only_jobs(const Instance& instance, Jobs jobs) {
    Instance part{instance.name, count_of(jobs), instance.machines, instance.decimals};
    for (const Job job : jobs) {
        const auto times = instance.times(job);
        part.processing.insert(part.processing.end(), times.begin(), times.end());
    }
    return part;
}

std::uint64_t seed_for(const Instance& instance, std::uint64_t seed) {
    for (const Time time : instance.processing) seed = derive_seed(seed, time);
    return seed;
}

}  // namespace flowisle
