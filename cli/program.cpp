#include <flowisle/cli/program.hpp>

#include <flowisle/cli/arguments.hpp>
#include <flowisle/cli/manual.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/jobs/campaign/rescue.hpp>
#include <flowisle/jobs/launch.hpp>
#include <flowisle/transport/launcher.hpp>
#include <flowisle/transport/world.hpp>

#include <fmt/format.h>

#include <cstdio>
#include <new>

namespace flowisle {
namespace {

using namespace cli;

int run_command(const Command& command, const std::vector<std::string>& words,
                const Catalogue& catalogue) {
    const Invocation invocation =
        parse_arguments(command, {words.begin() + 1, words.end()}, catalogue);
    if (invocation.has("help")) {
        if (world().rank() == 0) fmt::print("{}", command_help(command));
        return kDone;
    }
    if (command.parallel) check_launch(world());
    if (command.parallel && !launch().doubt.empty()) warn(launch().doubt);
    return command.run(invocation);
}

int run_without_command(const std::vector<std::string>& words, const Catalogue& catalogue) {
    if (words.empty()) throw InputError("a command is missing; 'flowisle --help' lists them");
    if (words[0] == "--complete") {
        for (const std::string& word : completions({words.begin() + 1, words.end()}, catalogue)) {
            fmt::print("{}\n", word);
        }
        return kDone;
    }
    if (words[0] == kRescueFlag && words.size() == 2) {
        rescue_trials(words[1]);
        return kDone;
    }
    std::vector<std::string> names;
    for (const auto& [flag, text] : {std::pair{"--help", &overview},
                                     {"--version", &version_text},
                                     {"--manual", &manual_page}}) {
        names.emplace_back(flag);
        if (words[0] != flag) continue;
        fmt::print("{}", text());
        return kDone;
    }
    for (const Command& command : commands()) names.push_back(command.name);
    throw unknown_name("command", words[0], names);
}

std::optional<Command> find_command(const std::vector<std::string>& words) {
    for (const Command& command : commands()) {
        if (!words.empty() && command.name == words[0]) return command;
    }
    return std::nullopt;
}

/// With "help", "help COMMAND" and "-h" spelt as --help.
std::vector<std::string> words_of(int argc, char** argv) {
    std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() > 1 && words[0] == "help") return {words[1], "--help"};
    if (words.size() == 1 && words[0] == "help") return {"--help"};
    if (!words.empty() && words.size() <= 2 && words.back() == "-h") words.back() = "--help";
    return words;
}

Ending attempt(const std::function<int()>& work) {
    try {
        const int status = work();
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            return {kFailed, "cannot write to standard output"};
        }
        return {status};
    } catch (const InputError& error) {
        return {kBadInput, error.what()};
    } catch (const std::bad_alloc&) {
        return {kFailed, "out of memory"};
    } catch (const std::exception& error) {
        return {kFailed, error.what()};
    }
}

void report(const std::string& failure) { fmt::print(stderr, "flowisle: {}\n", failure); }

}  // namespace

int run_program(int argc, char** argv, const Catalogue& catalogue) {
    const std::vector<std::string> words = words_of(argc, argv);
    const std::optional<Command> command = find_command(words);
    const auto work = [&] {
        return attempt([&] {
            return command ? run_command(*command, words, catalogue)
                           : run_without_command(words, catalogue);
        });
    };
    if (command && command->parallel) return run_on_ranks(work, report);

    // Under `mpirun flowisle report`, one report is enough. What a script runs is its own affair.
    if (launch().direct && launch().rank != 0) {
        if (command && launch().rank == 1)
            warn(fmt::format("only rank 0 runs '{}'; for every rank to, set FLOWISLE_MPI=no",
                             command->name));
        return kDone;
    }
    const Ending ending = work();
    if (!ending.failure.empty()) report(ending.failure);
    return ending.status;
}

}  // namespace flowisle
