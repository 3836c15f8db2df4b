#include <flowisle/cli/slurm_flags.hpp>
#include <flowisle/framework/error.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace flowisle::cli {
namespace {

int cancel(const Invocation& call) {
    const std::string& folder = call.operands[0];
    std::error_code missing;
    if (!std::filesystem::is_directory(folder, missing))
        throw InputError(folder + " is not a folder");
    const std::vector<JobState> jobs = cancel_jobs(folder, warn);
    if (call.has("json")) {
        print_json({{"cancelled", jobs_json(jobs)}});
    } else if (jobs.empty()) {
        fmt::print("{} has no jobs in the queue\n", folder);
    } else {
        fmt::print("Cancelled:\n{}What was finished is kept, and submitting again does the rest.\n",
                   describe_jobs(jobs));
    }
    return kDone;
}

}  // namespace

Command cancel_command() {
    return {.name = "cancel",
            .operands = "DIR",
            .summary = "ends the SLURM jobs of a campaign or a scaling study, and no others",
            .example = "flowisle cancel results",
            .run = cancel};
}

}  // namespace flowisle::cli
