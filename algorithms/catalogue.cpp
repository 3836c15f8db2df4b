#include <flowisle/algorithms/catalogue.hpp>

#include <flowisle/framework/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace flowisle {
namespace {

template <class Entries>
std::vector<std::string> names_of(const Entries& entries) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const auto& entry : entries) names.push_back(entry.name);
    return names;
}

}  // namespace

const ProblemEntry& Catalogue::problem(std::string_view name) const {
    for (const ProblemEntry& entry : problems_) {
        if (entry.name == name) return entry;
    }
    throw unknown_name("problem", name, names_of(problems_));
}

Algorithm Catalogue::algorithm(std::string_view spelling, std::string_view problem) const {
    const std::string_view name = spelling.substr(0, spelling.find(':'));
    const std::string_view settings = spelling.substr(std::min(spelling.size(), name.size() + 1));
    const AlgorithmEntry* chosen = nullptr;
    std::vector<std::string> others;
    for (const AlgorithmEntry& entry : algorithms_) {
        if (entry.name != name) continue;
        const auto& problems = entry.problems;
        const bool named = std::count(problems.begin(), problems.end(), problem) > 0;
        if (named || (problems.empty() && chosen == nullptr)) chosen = &entry;
        others.insert(others.end(), problems.begin(), problems.end());
    }
    if (chosen != nullptr) return {chosen, Parameters(name, chosen->parameters, settings)};
    if (others.empty()) throw unknown_name("algorithm", name, names_of(algorithms_));
    throw InputError(fmt::format("algorithm '{}' does not solve the problem '{}'; it is for {}",
                                 name, problem, fmt::join(others, ", ")));
}

}  // namespace flowisle
