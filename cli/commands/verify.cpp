#include <flowisle/cli/campaign_output.hpp>
#include <flowisle/cli/command.hpp>
#include <flowisle/jobs/campaign/verify.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace flowisle::cli {
namespace {

int verify(const Invocation& call) {
    const Verification found = verify_results(call.operands[0], call.catalogue);
    const bool sound = found.wrong.empty() && found.damaged.empty();
    for (const std::string& damage : found.damaged) warn(damage);
    if (call.has("json")) {
        print_json({{"ok", sound},
                    {"planned", found.planned},
                    {"checked", found.checked},
                    {"wrong", failures_json(found.wrong)},
                    {"damaged", found.damaged}});
    } else {
        fmt::print("Evaluated {} of {} planned trials again: {}\n", found.checked, found.planned,
                   found.wrong.empty() ? "all agree" : fmt::format("{} wrong", found.wrong.size()));
        print_failures(stdout, found.wrong);
    }
    return sound ? kDone : kFailed;
}

}  // namespace

Command verify_command() {
    return {.name = "verify",
            .operands = "DIR",
            .summary = "evaluates every stored result again",
            .example = "flowisle verify results",
            .run = verify,
            .details =
                "DIR may also be one results file. The exit status is 1 if a trial is wrong "
                "or a file is\ndamaged.\n"};
}

}  // namespace flowisle::cli
