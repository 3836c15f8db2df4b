// What the program says about itself. All of it comes from the commands, so none can go stale.
#pragma once

#include <flowisle/cli/command.hpp>

namespace flowisle::cli {

std::string overview();

/// The release, the commit, the MPI and HDF5 libraries, and the vector path on this machine.
std::string version_text();

/// In roff, for man.
std::string manual_page();

/// What may stand for the last of `words`, which follow the program's name on a command line.
/// Empty where the shell should offer files.
std::vector<std::string> completions(const std::vector<std::string>& words,
                                     const Catalogue& catalogue);

}  // namespace flowisle::cli
