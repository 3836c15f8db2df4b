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

/// The native JSON file of an instance.
GeneratedFile generated_file(const Instance& instance);

/// Each is in the file of its name in cli/generators.
Generator taillard_generator();
Generator tardiness_generator();
Generator new_orders_generator();
Generator events_generator();
Generator no_wait_generator();

inline std::vector<Generator> generators() {
    return {
        taillard_generator(), tardiness_generator(), new_orders_generator(),
        events_generator(),   no_wait_generator(),
    };
}

}  // namespace flowisle::cli
