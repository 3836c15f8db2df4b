#include <flowisle/cli/manual.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/text.hpp>

#include <flowisle/cli/arguments.hpp>
#include <flowisle/cli/generators.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/files/layout.hpp>
#include <flowisle/problems/taillard.hpp>

#include <algorithm>

namespace flowisle::cli {
namespace {

using Names = std::vector<std::string>;

/// The words of "json|csv"; none for a placeholder such as "NAME".
Names choices_in(const std::string& usage) {
    Names names = split(usage, '|');
    return names.size() > 1 && usage[0] >= 'a' ? names : Names{};
}

Names values_of(const Option& option, const Catalogue& catalogue) {
    if (option.name == "problem") return mapped(catalogue.problems(), &ProblemEntry::name);
    if (option.name == "algorithm") return mapped(catalogue.algorithms(), &AlgorithmEntry::name);
    if (option.name == "layout") return {kLayoutNames.begin(), kLayoutNames.end()};
    if (option.name == "simd") return simd_names();
    return choices_in(option.value);
}

Names candidates(const Names& words, const Catalogue& catalogue) {
    const std::vector<Command> all = commands();
    const std::string& word = words.back();
    if (words.size() == 1) {
        return word.starts_with('-') ? Names{"--help", "--manual", "--version"}
                                     : mapped(all, &Command::name);
    }
    const auto command =
        std::ranges::find_if(all, [&](auto& each) { return each.name == words[0]; });
    if (command == all.end()) return {};
    Names flags;
    for (const Option& option : all_options(*command)) {
        flags.push_back("--" + option.name);
        if (flags.back() == words[words.size() - 2] && !option.value.empty()) {
            return values_of(option, catalogue);
        }
    }
    if (word.starts_with('-')) return flags;
    if (command->operands == "KIND") return mapped(generators(), &Generator::kind);
    const bool built_in = word.starts_with("ta0") || word.starts_with("ta1");
    if (command->operands.starts_with("INSTANCE") && built_in) return built_in_names();
    return choices_in(command->operands);
}

}  // namespace

Names completions(const Names& words, const Catalogue& catalogue) {
    if (words.empty()) return {};
    Names names = candidates(words, catalogue);
    std::erase_if(names, [&](const std::string& name) { return !name.starts_with(words.back()); });
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

}  // namespace flowisle::cli
