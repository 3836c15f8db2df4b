#include <flowisle/analysis/table.hpp>
#include <flowisle/cli/campaign_output.hpp>
#include <flowisle/cli/slurm_flags.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace flowisle::cli {
namespace {

// On the CPUs that are at work, or else on one.
double seconds_left(const CampaignStatus& status) {
    const std::int64_t cpus = std::max<std::int64_t>(1, status.cpus_at_work);
    return status.cpu_seconds_left / static_cast<double>(cpus);
}

Json status_json(const CampaignStatus& status) {
    Json document = counts_json(status.all);
    document["name"] = status.name;
    document["cpus_at_work"] = status.cpus_at_work;
    document["cpu_seconds_left"] = status.cpu_seconds_left;
    document["seconds_left"] = seconds_left(status);
    document["experiments"] = Json::array();
    for (const TrialCounts& counts : status.experiments) {
        document["experiments"].push_back(counts_json(counts));
        document["experiments"].back()["name"] = counts.experiment;
    }
    document["failures"] = failures_json(status.failures);
    return document;
}

void print_status(const CampaignStatus& status) {
    const TrialCounts& all = status.all;
    analysis::Table table{
        .caption = fmt::format("{}: {} of {} trials done, {} failed, {} remaining", status.name,
                               all.done, all.planned, all.failed, all.remaining()),
        .header = {"experiment", "planned", "done", "failed", "remaining"}};
    for (const TrialCounts& counts : status.experiments) {
        table.rows.push_back({counts.experiment});
        for (const auto count : {counts.planned, counts.done, counts.failed, counts.remaining()}) {
            table.rows.back().push_back(analysis::exact_number(static_cast<double>(count)));
        }
    }
    fmt::print("{}", table_text(table));
    if (all.failed > 0) fmt::print("Failed, and retried by the next run:\n");
    print_failures(stdout, status.failures);
    if (all.done == all.planned) return;
    const std::string left = duration_text(seconds_left(status));
    if (status.cpus_at_work > 0) {
        fmt::print("Time left: about {} on the {} CPU{} at work\n", left, status.cpus_at_work,
                   status.cpus_at_work == 1 ? "" : "s");
    } else {
        fmt::print("Time left: about {} on one CPU; none is at work\n", left);
    }
}

int status(const Invocation& call) {
    const CampaignStatus status = campaign_status(call.operands[0], call.catalogue, warn);
    const std::vector<JobState> jobs = job_states_if_known(call.operands[0]);
    if (call.has("json")) {
        Json document = status_json(status);
        document["jobs"] = jobs_json(jobs);
        print_json(document);
    } else {
        print_status(status);
        fmt::print("{}", describe_jobs(jobs));
    }
    return kDone;
}

}  // namespace

Command status_command() {
    return {.name = "status",
            .operands = "DIR",
            .summary = "shows a campaign's done, failed and remaining trials, time left and jobs",
            .example = "flowisle status results",
            .run = status};
}

}  // namespace flowisle::cli
