// The tables of a results file as flat rows, in CSV or JSON.
#pragma once

#include <flowisle/storage/stored_trials.hpp>

#include <cstdio>

namespace flowisle::cli {

/// "trials" first, then the groups of the file that hold rows of a trial, then "failures".
std::vector<std::string> exported_tables();

/// Writes a batch of trials at a time, and returns the number of rows. Every row starts with the
/// experiment, instance, algorithm and replicate. As JSON it is {TABLE: [an object for each row]}.
std::int64_t export_table(const StoredTrials& stored, const std::string& table, bool as_json,
                          std::FILE* stream);

}  // namespace flowisle::cli
