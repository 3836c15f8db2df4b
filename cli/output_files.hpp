// Whether a command will be able to write its files, asked before it does its work.
#pragma once

#include <flowisle/cli/command.hpp>

#include <filesystem>

namespace flowisle::cli {

/// With its links followed, even if it is yet to be made.
std::filesystem::path real_path(const std::string& file);

/// Throws an InputError if the file of one of these options cannot be written, or is also an
/// instance, the events or another output.
void check_output_files(const Invocation& call, const std::vector<std::string>& options);

}  // namespace flowisle::cli
