#include <flowisle/cli/slurm_flags.hpp>

#include <flowisle/cli/flag_of.hpp>
#include <flowisle/framework/interrupt.hpp>
#include <flowisle/framework/process.hpp>
#include <flowisle/jobs/campaign/toml_table.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace flowisle::cli {

std::vector<Option> slurm_flags() {
    std::vector<Option> flags;
    for (const SlurmOption& option : slurm_options()) {
        flags.push_back({flag_of(option), option.value, option.help, option.repeats});
    }
    return flags;
}

SlurmSettings slurm_settings(const Invocation& call, const std::string& campaign) {
    SlurmSettings settings = read_slurm_table(TomlTable::parse(campaign, call.operands[0]));
    for (const SlurmOption& option : slurm_options()) {
        const std::string flag = flag_of(option);
        for (const std::string& value : call.all(flag)) option.set(settings, "--" + flag, value);
    }
    return settings;
}

Json jobs_json(const std::vector<SubmittedJob>& jobs) {
    Json list = Json::array();
    for (const SubmittedJob& job : jobs) list.push_back({{"id", job.id}, {"role", job.role}});
    return list;
}

Json jobs_json(const std::vector<JobState>& states) {
    Json list = Json::array();
    for (const JobState& job : states) {
        list.push_back({{"id", job.id}, {"role", job.role}, {"state", job.state}});
        if (!job.reason.empty()) list.back()["reason"] = job.reason;
    }
    return list;
}

void print_submitted(const std::vector<SubmittedJob>& jobs) {
    for (const SubmittedJob& job : jobs) fmt::print("Submitted job {} ({})\n", job.id, job.role);
    std::fflush(stdout);
}

std::vector<JobState> job_states_if_known(const std::filesystem::path& folder) {
    try {
        return job_states(folder);
    } catch (const std::runtime_error& error) {
        warn(error.what());
        return {};
    }
}

bool await_jobs(const Invocation& call, const std::filesystem::path& folder) {
    catch_stop_signals();
    const bool ended = wait_for_jobs(folder, [&](const std::string& news) {
        if (!call.has("quiet")) fmt::print(stderr, "{}", news);
    });
    if (!ended) warn("the jobs go on; to end them: flowisle cancel " + shell_word(folder));
    return ended;
}

}  // namespace flowisle::cli
