// Reads as much of a campaign as a report uses.
#pragma once

#include <flowisle/storage/results_file.hpp>

namespace flowisle::analysis {

/// Like read_results(), but without the bulk that no table or figure shows. The logs of islands
/// stay only with the first feasible trial of each experiment, algorithm and size.
Results read_for_report(const std::filesystem::path& file_or_folder, const Warn& warn);

}  // namespace flowisle::analysis
