// Sets a campaign against what its folder already holds.
#pragma once

#include <flowisle/storage/results_file.hpp>

namespace flowisle {

enum class Opening {
    /// Changes nothing in the folder.
    look,
    /// Makes the plan the folder's own.
    adopt,
    /// For a queued job, whose plan may since have been superseded.
    join
};

/// For each place in the plan, the seconds that its stored trial took, or a negative number. Sets
/// the plan's revision. Throws an InputError that says what has changed, if trials of this plan
/// would not be comparable with the stored ones. `check` sees the seconds before the plan is
/// recorded, and may refuse it by throwing.
std::vector<float> open_campaign(const std::filesystem::path& folder, Results& plan,
                                 Opening opening, const Warn& warn,
                                 const std::function<void(const std::vector<float>&)>& check = {});

}  // namespace flowisle
