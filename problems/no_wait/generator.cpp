#include <flowisle/problems/no_wait/generator.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/random.hpp>
#include <flowisle/problems/files/times.hpp>

#include <fmt/format.h>

namespace flowisle {

std::vector<NoWaitClass> no_wait_classes() {
    std::vector<NoWaitClass> classes;
    for (const int machines : {2, 5, 10}) {
        for (const int jobs : {10, 50, 100}) {
            for (const Time max_release : {50, 100, 200, 300, 400, 500}) {
                classes.push_back({jobs, machines, max_release});
            }
        }
    }
    return classes;
}

Instance no_wait_instance(NoWaitClass kind, std::uint64_t seed) {
    const auto [jobs, machines, max_release] = kind;
    const std::int64_t setups = std::int64_t{jobs} * jobs * machines;
    if (setups > kMaxSetupTimes) {
        throw InputError(
            fmt::format("a setup table for {} jobs and {} machines is too large for "
                        "memory: its {} times are past the limit of {}",
                        jobs, machines, setups, kMaxSetupTimes));
    }
    Instance instance{
        .name = fmt::format("no-wait-{}x{}-r{}-{}", jobs, machines, max_release, seed),
        .jobs = jobs,
        .machines = machines};
    // The name holds the whole recipe, so classes that share a seed share no numbers.
    Random rng(derive_seed(seed, instance.name));
    instance.processing.resize(static_cast<std::size_t>(jobs) * machines);
    for (Time& time : instance.processing) time = rng.between(5, 10);
    instance.release.resize(max_release > 0 ? jobs : 0);
    for (Time& time : instance.release) time = rng.between(1, max_release);
    instance.setup.reserve(setups);
    for (int machine = 0; machine < machines; ++machine) {
        for (Job from = 0; from < jobs; ++from) {
            for (Job to = 0; to < jobs; ++to) {
                instance.setup.push_back(from == to ? 0 : rng.between(1, 5));
            }
        }
    }
    return instance;
}

std::vector<Instance> no_wait_instances(NoWaitClass kind, std::uint64_t seed) {
    std::vector<Instance> instances(5);
    for (Instance& instance : instances) instance = no_wait_instance(kind, seed++);
    return instances;
}

}  // namespace flowisle
