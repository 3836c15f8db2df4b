// The command line of one command: reading it, and explaining it.
#pragma once

#include <flowisle/cli/command.hpp>

namespace flowisle::cli {

/// The command's own options, then the ones that every command has.
std::vector<Option> all_options(const Command& command);

/// Reads the words after the command's name. Throws an InputError for bad usage.
Invocation parse_arguments(const Command& command, const std::vector<std::string>& words,
                           const Catalogue& catalogue);

std::string command_help(const Command& command);

}  // namespace flowisle::cli
