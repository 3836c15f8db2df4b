#include <flowisle/cli/generators.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>

namespace flowisle::cli {
namespace {

namespace fs = std::filesystem;

bool takes(const std::vector<Option>& options, const std::string& name) {
    return std::ranges::any_of(options, [&](const Option& option) { return option.name == name; });
}

Generator chosen_generator(const Invocation& call) {
    const std::vector<Generator> all = generators();
    const std::vector<std::string> kinds = mapped(all, &Generator::kind);
    const auto found = std::ranges::find(kinds, call.operands[0]);
    if (found == kinds.end()) throw unknown_name("kind", call.operands[0], kinds);
    const Generator& chosen = all[found - kinds.begin()];
    for (const Generator& other : all) {
        for (const Option& option : other.options) {
            if (!call.has(option.name) || takes(chosen.options, option.name)) continue;
            throw InputError(fmt::format("'generate {}' has no option --{}; that is for '{}'",
                                         chosen.kind, option.name, other.kind));
        }
    }
    return chosen;
}

int generate(const Invocation& call) {
    const std::vector<GeneratedFile> files = chosen_generator(call).make(call);
    if (!call.has("output")) {
        if (files.size() > 1) {
            throw InputError(fmt::format("that makes {} files; give --output DIR", files.size()));
        }
        fmt::print("{}", files.at(0).text);
        return kDone;
    }
    const fs::path output = call.text("output");
    std::error_code error;  // write_text reports a folder that could not be made.
    const bool folder =
        files.size() > 1 || !output.has_filename() || fs::is_directory(output, error);
    fs::create_directories(folder ? output : output.parent_path(), error);
    std::vector<std::string> paths;
    for (const GeneratedFile& file : files) {
        paths.push_back(folder ? output / file.name : output);
        write_text(paths.back(), file.text);
    }
    if (call.has("json")) {
        print_json({{"files", paths}});
    } else {
        fmt::print("{}\n", fmt::join(paths, "\n"));
    }
    return kDone;
}

}  // namespace

Command generate_command() {
    Command command{
        .name = "generate",
        .operands = "KIND",
        .summary = "writes instances or events by a paper's recipe",
        .example = "flowisle generate taillard --jobs 800 --machines 60 --seed 7 --output big.json",
        .options = {{"seed", "N", "default 1"},
                    {"output", "PATH", "a file, or a folder; default: standard output"}},
        .run = generate,
        .details = "Kinds:\n"};
    for (const Generator& generator : generators()) {
        command.details += fmt::format("  {:<12}{}\n{:13}", generator.kind, generator.summary, "");
        for (const Option& option : generator.options) {
            command.details += " --" + option.name;
            if (!takes(command.options, option.name)) command.options.push_back(option);
        }
        command.details += '\n';
    }
    return command;
}

}  // namespace flowisle::cli
