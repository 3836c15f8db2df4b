#include <flowisle/cli/manual.hpp>

#include <flowisle/cli/arguments.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/framework/version.hpp>
#include <flowisle/storage/hdf5.hpp>
#include <flowisle/transport/link.hpp>

#include <fmt/format.h>

namespace flowisle::cli {
namespace {

constexpr std::string_view kSummary = "parallel metaheuristics for permutation flowshop scheduling";

constexpr std::string_view kDescription = R"(.SH SYNOPSIS
.B flowisle
.I COMMAND
.RI [ options ]
.br
.B mpirun flowisle
.I COMMAND
.RI [ options ]
.br
.B flowisle
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
Runs flowshop metaheuristics as single searches, as islands and as campaigns of many trials,
and turns the results into tables and plots.
.PP
An
.I INSTANCE
is a built\-in name (ta001 to ta120), a file, or FILE#NAME or FILE#NUMBER within a file of several.
Jobs and machines count from 1.
Results go to standard output, and progress and warnings to standard error.
.SH OPTIONS OF EVERY COMMAND
)";

constexpr std::string_view kExitStatus = R"(.SH EXIT STATUS
.TP
0
Done.
.TP
1
Failed.
.TP
2
Bad usage or input; the message names the cause, the file and the line.
.TP
3
Stopped early, with the results saved.
.SH SEE ALSO
.BR mpirun (1),
.BR sbatch (1),
and the pages installed in share/doc/flowisle.
)";

/// Text that roff prints as it stands.
std::string roff(std::string_view text) {
    std::string out = "\\&";
    for (const char letter : text) {
        switch (letter) {
            case '\\':
                out += "\\e";
                break;
            case '-':
                out += "\\-";
                break;
            case '\'':
                out += "\\(aq";
                break;
            case '\n':
                out += "\n\\&";
                break;
            default:
                out += letter;
        }
    }
    return out;
}

std::string roff_options(const std::vector<Option>& options) {
    std::string text;
    for (const Option& option : options) {
        text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff("--" + option.name),
                            roff(option.value), roff(option.help));
    }
    return text;
}

}  // namespace

std::string overview() {
    std::string text =
        fmt::format("flowisle: {}\n\nUsage: flowisle COMMAND [options]\n\nCommands:\n", kSummary);
    for (const Command& command : commands()) {
        text += fmt::format("  {:<12}{}\n", command.name, command.summary);
    }
    return text +
           "\n'flowisle COMMAND --help' explains one, 'flowisle --manual | man -l -' all of them,\n"
           "and 'flowisle --version' names this build.\n"
           "\nExample:\n  flowisle solve ta051 --time 1\n";
}

std::string version_text() {
    return fmt::format("flowisle {}\ncommit: {}\nMPI: {}\nHDF5: {}\nvector path: {}\n", version(),
                       commit(), mpi::library(), hdf5::library(), simd_in_use());
}

std::string manual_page() {
    std::string page = fmt::format(
        ".\\\" -*- coding: UTF-8 -*-\n.TH FLOWISLE 1 \"\" \"flowisle {}\" \"User Commands\"\n"
        ".nh\n.ad l\n.SH NAME\nflowisle \\- {}\n{}{}.SH COMMANDS\n",
        version(), kSummary, kDescription, roff_options(all_options({})));
    for (const Command& command : commands()) {
        page += fmt::format(".SS {}\n{}.\n", roff(command.name + ' ' + command.operands),
                            roff("It " + command.summary));
        if (!command.details.empty()) page += ".PP\n.nf\n" + roff(command.details) + "\n.fi\n";
        page += roff_options(command.options);
        page += fmt::format(".PP\nExample:\n.RS\n{}\n.RE\n", roff(command.example));
    }
    return page.append(kExitStatus);
}

}  // namespace flowisle::cli
