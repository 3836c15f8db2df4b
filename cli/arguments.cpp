#include <flowisle/cli/arguments.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/lists.hpp>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include <sstream>

namespace flowisle::cli {
namespace {

namespace po = boost::program_options;

constexpr unsigned kHelpWidth = 100;

po::options_description describe(const std::vector<Option>& options) {
    po::options_description description("Options", kHelpWidth);
    for (const Option& option : options) {
        if (option.value.empty()) {
            description.add_options()(option.name.c_str(), option.help.c_str());
        } else {
            description.add_options()(option.name.c_str(),
                                      po::value<std::string>()->value_name(option.value),
                                      option.help.c_str());
        }
    }
    return description;
}

std::string usage(const Command& command) {
    const std::string operands = command.operands.empty() ? "" : " " + command.operands;
    return "flowisle " + command.name + operands + " [options]";
}

void check_operands(const Command& command, const std::vector<std::string>& given) {
    std::istringstream words(command.operands);
    std::size_t place = 0;
    for (std::string word; words >> word; ++place) {
        if (place >= given.size() && !word.starts_with('[')) {
            throw InputError(word + " is missing; usage: " + usage(command));
        }
        if (word.find("...") != std::string::npos) return;
    }
    if (given.size() > place) {
        throw InputError("unexpected '" + given[place] + "'; usage: " + usage(command));
    }
}

std::vector<po::option> split_words(const std::vector<Option>& options,
                                    const std::vector<std::string>& words) {
    const po::options_description description = describe(options);
    // A shortened flag would stop working as soon as a longer one was added.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    try {
        return po::command_line_parser(words).options(description).style(style).run().options;
    } catch (const po::unknown_option& error) {
        const auto names = mapped(options, [](const Option& option) { return "--" + option.name; });
        throw unknown_name("option", error.get_option_name(), names);
    } catch (const po::error& error) {
        throw InputError(error.what());
    }
}

}  // namespace

std::vector<Option> all_options(const Command& command) {
    std::vector<Option> options = command.options;
    options.push_back({"json", "", "print the result as one JSON document"});
    options.push_back({"quiet", "", "show no progress"});
    options.push_back({"help", "", "show this help"});
    return options;
}

Invocation parse_arguments(const Command& command, const std::vector<std::string>& words,
                           const Catalogue& catalogue) {
    const std::vector<Option> options = all_options(command);
    Invocation invocation{catalogue};
    for (const po::option& word : split_words(options, words)) {
        const std::string value = word.value.empty() ? "true" : word.value.front();
        if (word.position_key >= 0) {
            invocation.operands.push_back(value);
        } else {
            invocation.options[word.string_key].push_back(value);
        }
    }
    for (const Option& option : options) {
        if (!option.repeats && invocation.all(option.name).size() > 1) {
            throw InputError("the option --" + option.name + " is given more than once");
        }
    }
    if (!invocation.has("help")) check_operands(command, invocation.operands);
    return invocation;
}

std::string command_help(const Command& command) {
    std::ostringstream help;
    help << "flowisle " << command.name << ": " << command.summary
         << "\n\nUsage: " << usage(command) << "\n\n"
         << command.details << (command.details.empty() ? "" : "\n")
         << describe(all_options(command)) << "\nExample:\n  " << command.example << '\n';
    return help.str();
}

}  // namespace flowisle::cli
