#include <flowisle/cli/program.hpp>

#include <flowisle/cli/arguments.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/version.hpp>

#include <fmt/core.h>

namespace flowisle {
namespace {

using namespace cli;

void print_overview() {
    fmt::print(
        "flowisle: parallel metaheuristics for permutation flowshop scheduling\n\n"
        "Usage: flowisle COMMAND [options]\n\nCommands:\n");
    for (const Command& command : commands()) {
        fmt::print("  {:<12}{}\n", command.name, command.summary);
    }
    fmt::print(
        "\n'flowisle COMMAND --help' explains one; 'flowisle --version' names this build.\n"
        "\nExample:\n  flowisle solve ta051 --time 1\n");
}

int dispatch(const std::vector<std::string>& words, const Catalogue& catalogue) {
    if (words.empty()) throw InputError("a command is missing; 'flowisle --help' lists them");
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
        print_overview();
        return kDone;
    }
    if (words[0] == "--version") {
        fmt::print("flowisle {} ({})\n", version(), commit());
        return kDone;
    }
    std::vector<std::string> names;
    for (const Command& command : commands()) {
        names.push_back(command.name);
        if (command.name != words[0]) continue;
        const Invocation invocation =
            parse_arguments(command, {words.begin() + 1, words.end()}, catalogue);
        if (!invocation.has("help")) return command.run(invocation);
        fmt::print("{}", command_help(command));
        return kDone;
    }
    throw unknown_name("command", words[0], names);
}

}  // namespace

int run_program(int argc, char** argv, const Catalogue& catalogue) {
    try {
        return dispatch({argv + 1, argv + argc}, catalogue);
    } catch (const InputError& error) {
        fmt::print(stderr, "flowisle: {}\n", error.what());
        return kBadInput;
    } catch (const std::exception& error) {
        fmt::print(stderr, "flowisle: {}\n", error.what());
        return kFailed;
    }
}

}  // namespace flowisle
