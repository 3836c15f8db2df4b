// Evaluates every stored result again, by the plain evaluator and from the stored data alone.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/storage/results_file.hpp>

namespace flowisle {

struct Verification {
    std::int64_t planned = 0;
    std::int64_t checked = 0;
    /// The trials that are wrong, each with the first thing that is wrong with it.
    std::vector<FailureRecord> wrong;
    /// A line for each file that could not be read.
    std::vector<std::string> damaged;
};

/// Throws an InputError if there are no results, or if the catalogue lacks their problem.
Verification verify_results(const std::filesystem::path& file_or_folder,
                            const Catalogue& catalogue);

}  // namespace flowisle
