#include <flowisle/problems/sums/generator.hpp>

#include <flowisle/problems/bounds.hpp>

#include <fmt/format.h>

#include <cmath>

namespace flowisle {

Instance tardiness_instance(const TardinessClass& kind, std::uint64_t seed, int replicate) {
    const auto [jobs, machines, factor, range] = kind;
    Instance instance{
        .name = fmt::format("tardiness_T{}_R{}_{}x{}_{}", factor, range, jobs, machines, replicate),
        .jobs = jobs,
        .machines = machines};
    Random rng(derive_seed(seed, instance.name));
    instance.processing.resize(static_cast<std::size_t>(jobs) * machines);
    for (Time& time : instance.processing) time = rng.between(1, 99);
    draw_due_dates(instance, factor, range, rng);
    return instance;
}

void draw_due_dates(Instance& instance, double factor, double range, Random& rng) {
    const auto makespan = static_cast<double>(taillard_bound(instance));
    const Time earliest = std::llround(makespan * (1 - factor - range / 2));
    const Time latest = std::llround(makespan * (1 - factor + range / 2));
    instance.due.resize(instance.jobs);
    for (Time& due : instance.due) due = rng.between(earliest, latest);
}

std::vector<Instance> tardiness_design(std::uint64_t seed) {
    std::vector<Instance> instances;
    for (const double factor : {0.2, 0.4, 0.6}) {
        for (const double range : {0.2, 0.6, 1.0}) {
            for (const int jobs : {50, 150, 250, 350}) {
                for (const int machines : {10, 30, 50}) {
                    for (int replicate = 1; replicate <= 5; ++replicate) {
                        instances.push_back(
                            tardiness_instance({jobs, machines, factor, range}, seed, replicate));
                    }
                }
            }
        }
    }
    return instances;
}

}  // namespace flowisle
