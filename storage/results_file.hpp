// Results on disk, in HDF5. docs/results.md describes the layout.
#pragma once

#include <flowisle/framework/results.hpp>

#include <filesystem>
#include <functional>
#include <string>

namespace flowisle {

inline constexpr int kFormatVersion = 1;

/// Takes a warning for the user.
using Warn = std::function<void(const std::string& message)>;

/// Writes the file whole or not at all: under a temporary name, then synced and renamed. An empty
/// version or commit stands for this build's.
void write_results(const std::filesystem::path& file, const Results& results);

/// Reads one file, or a campaign's folder even while it is being written. Trials that an edit has
/// taken out of the campaign are left out. A damaged file in a folder is skipped and named to
/// `warn`. Throws an InputError if there are no results, or only those of a newer format.
Results read_results(const std::filesystem::path& file_or_folder, const Warn& warn = {});

}  // namespace flowisle
