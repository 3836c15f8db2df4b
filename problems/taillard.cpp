#include <flowisle/problems/taillard.hpp>

#include <flowisle/framework/lists.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace flowisle {
namespace {

const TaillardRow* find_row(std::string_view name) {
    static const std::vector<std::string> names = built_in_names();
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? nullptr : &kTaillardTable.at(found - names.begin());
}

}  // namespace

Instance taillard_instance(int jobs, int machines, std::int64_t seed) {
    constexpr std::int64_t kModulus = 2'147'483'647;
    Instance instance;
    instance.name = fmt::format("taillard-{}x{}-{}", jobs, machines, seed);
    instance.jobs = jobs;
    instance.machines = machines;
    instance.processing.resize(static_cast<std::size_t>(jobs) * machines);
    for (int machine = 0; machine < machines; ++machine) {
        for (Job job = 0; job < jobs; ++job) {
            seed = seed * 16'807 % kModulus;
            instance.processing[job * machines + machine] = 1 + seed * 99 / kModulus;
        }
    }
    return instance;
}

std::vector<std::string> built_in_names() {
    static const auto names = mapped(identity_sequence(count_of(kTaillardTable)),
                                     [](int row) { return fmt::format("ta{:03}", row + 1); });
    return names;
}

std::optional<Instance> built_in_instance(std::string_view name) {
    const TaillardRow* row = find_row(name);
    if (row == nullptr) return std::nullopt;
    Instance instance = taillard_instance(row->jobs, row->machines, row->seed);
    instance.name = name;
    return instance;
}

std::map<std::string, double> taillard_values(int TaillardRow::* column) {
    std::map<std::string, double> values;
    for (const std::string& name : built_in_names())
        values.emplace_hint(values.end(), name, kTaillardTable[values.size()].*column);
    return values;
}

}  // namespace flowisle
