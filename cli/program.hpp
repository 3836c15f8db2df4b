// The whole command-line program, for any catalogue.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

/// Runs the command that the arguments name, and returns the exit status. A program that passes
/// a catalogue with its own problems and algorithms has every command for them.
int run_program(int argc, char** argv, const Catalogue& catalogue);

}  // namespace flowisle
