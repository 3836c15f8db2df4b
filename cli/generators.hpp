// The kinds of file that `generate` writes.
#pragma once

#include <flowisle/cli/command.hpp>

namespace flowisle::cli {

struct GeneratedFile {
    /// With its ending. It is used when the file goes into a folder.
    std::string name;
    std::string text;
};

struct Generator {
    std::string kind;
    std::string summary;
    /// Besides --seed and --output. Kinds may share an option, and any other is refused.
    std::vector<Option> options;
    /// One file, or all those of a design. Throws an InputError for a bad option.
    std::vector<GeneratedFile> (*make)(const Invocation&);
};

std::vector<Generator> generators();

}  // namespace flowisle::cli
