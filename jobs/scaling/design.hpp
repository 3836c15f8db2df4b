// Turns what a user asks for into a study whose runs can be compared.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/jobs/scaling/study.hpp>

namespace flowisle {

struct Sweep {
    ScalingMode mode = ScalingMode::strong;
    std::vector<int> ranks{1};
    std::vector<int> threads{1};
    std::optional<int> repeats{};
    /// For a study of sizes: each instance is cut down to so many leading jobs and machines.
    std::vector<int> jobs{};
    std::vector<int> machines{};
};

/// Studies the one search or archipelago that `search` describes. In a study of sizes its
/// instances may be several, and each of its algorithms runs alone. Throws an InputError for a
/// budget or a sweep that the mode cannot use.
Study search_study(ExperimentRecord search, const std::string& layout, const Sweep& sweep,
                   const Catalogue& catalogue, const Warn& warn);

Study campaign_study(Results plan, const Sweep& sweep, const Catalogue& catalogue);

}  // namespace flowisle
