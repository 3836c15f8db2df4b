// Runs gnuplot.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace flowisle::analysis {

enum class Drawn { done, failed, no_gnuplot };

/// Runs each script NAME.gp in the folder, a few at a time, with no shell and without the user's
/// gnuplot settings. What a failed script printed stays in NAME.log.
std::vector<Drawn> run_gnuplot(const std::filesystem::path& folder,
                               const std::vector<std::string>& names);

}  // namespace flowisle::analysis
