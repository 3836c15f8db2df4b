#include <flowisle/jobs/slurm/submission.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/process.hpp>
#include <flowisle/framework/text.hpp>
#include <flowisle/jobs/slurm/queued_jobs.hpp>
#include <flowisle/transport/launcher.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>

namespace flowisle {
namespace {

namespace fs = std::filesystem;

bool is_number(const std::string& text) {
    return !text.empty() && std::ranges::all_of(text, is_digit);
}

std::map<int, fs::path> numbered_folders(const fs::path& folder) {
    std::map<int, fs::path> found;
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(folder / "slurm", missing)) {
        const std::string name = entry.path().filename();
        if (is_number(name) && name.size() < 9) found[std::stoi(name)] = entry.path();
    }
    return found;
}

// A job inherits our variables, and those of a job that we run in would mislead its launcher.
std::vector<std::string> variables_to_hide() {
    std::vector<std::string> hidden{"SBATCH_WAIT=", "SBATCH_ARRAY_INX="};
    if (std::getenv("SLURM_JOB_ID") == nullptr && launch().kind == Launch::Kind::none)
        return hidden;
    for (const std::string& name : launcher_variables()) hidden.push_back(name);
    hidden.insert(hidden.end(), {"SLURM_ARRAY_", "SLURM_CPU_BIND", "SLURM_CPUS_", "SLURM_MEM_",
                                 "SLURM_NTASKS", "SLURM_DISTRIBUTION", "SLURM_TRES_"});
    return hidden;
}

// The last line "NUMBER" or "NUMBER;CLUSTER"; a site's filter may have printed others.
std::optional<std::string> job_number(const std::string& output) {
    std::optional<std::string> number;
    for (const std::string& line : split(output, '\n')) {
        const std::string head = line.substr(0, line.find(';'));
        if (is_number(head)) number = head;
    }
    return number;
}

}  // namespace

std::string Request::array_option() const {
    return fmt::format("--array=0-{}{}", *tasks - 1, throttle ? fmt::format("%{}", *throttle) : "");
}

Submission::Submission(const fs::path& folder)
    : folder_(fs::weakly_canonical(fs::absolute(folder))) {
    if (printable(folder_.string()) != folder_.string()) {
        throw InputError("SLURM cannot run in a folder whose path holds a control character");
    }
    const auto earlier = numbered_folders(folder_);
    place_ = fmt::format("slurm/{}", earlier.empty() ? 1 : earlier.rbegin()->first + 1);
}

Submission::~Submission() {
    if (!tentative_) return;
    // Their numbers must stay on record for `cancel`.
    if (!jobs_.empty() && !send_cancel(mapped(jobs_, &SubmittedJob::id)).empty()) return;
    std::error_code ignored;
    fs::remove_all(folder_ / place_, ignored);
    // These two go only if they are empty.
    fs::remove(folder_ / "slurm", ignored);
    fs::remove(folder_, ignored);
}

void Submission::open() {
    refuse_while_queued(folder_);
    std::error_code error;
    if (!fs::create_directories(folder_ / place_, error)) {
        throw InputError(
            fmt::format("cannot make {}: {}", (folder_ / place_).string(),
                        error ? error.message() : "another submission has just done so"));
    }
    tentative_ = true;
}

void Submission::store(const std::string& file, const Script& script) {
    write_text(folder_ / place_ / file, script.text);
    scripts_[file] = script;
}

std::string Submission::submit(const Request& request) {
    std::vector<std::string> words{"sbatch", "--parsable", "--chdir=" + folder_.string()};
    std::vector<std::string> conditions;
    // The directives are repeated here, since SBATCH_* variables would override them.
    for (const auto& [name, value] : scripts_.at(request.script).options) {
        if (name == "--dependency") {
            conditions.push_back(value);
        } else {
            const char* joint = name.starts_with("--") && !value.empty() ? "=" : "";
            words.push_back(fmt::format("{}{}{}", name, joint, value));
        }
    }
    // After a failure, afterok would wait for ever.
    if (!request.after.empty()) {
        conditions.push_back(fmt::format("afterany:{}", fmt::join(request.after, ":")));
    }
    if (!conditions.empty()) {
        words.push_back(fmt::format("--dependency={}", fmt::join(conditions, ",")));
    }
    if (request.tasks) words.push_back(request.array_option());
    words.push_back(folder_ / place_ / request.script);
    words.insert(words.end(), request.arguments.begin(), request.arguments.end());

    const Exit answer = run_process({words, variables_to_hide()});
    const std::optional<std::string> id = job_number(answer.output);
    if (answer.status != 0 || !id) {
        throw std::runtime_error(
            fmt::format("the job for {} was not accepted{}:\n{}", request.role,
                        jobs_.empty() ? "" : ", so those before it are cancelled",
                        answer.errors.empty() ? "sbatch gave no job number" : answer.errors));
    }
    jobs_.push_back({*id, request.role});
    std::string record;
    for (const SubmittedJob& job : jobs_) record += job.id + " " + job.role + "\n";
    write_text(folder_ / place_ / "jobs", record);
    return *id;
}

std::vector<SubmittedJob> Submission::keep() {
    tentative_ = false;
    return jobs_;
}

std::vector<std::vector<SubmittedJob>> submissions_of(const fs::path& folder) {
    std::vector<std::vector<SubmittedJob>> submissions;
    for (const auto& [number, place] : numbered_folders(folder)) {
        const fs::path record = place / "jobs";
        std::error_code missing;
        if (!fs::exists(record, missing) || fs::is_empty(record, missing)) continue;
        std::vector<SubmittedJob>& jobs = submissions.emplace_back();
        for (const std::string& line : split(read_text(record), '\n')) {
            const std::size_t blank = line.find(' ');
            if (blank == std::string::npos || !is_number(line.substr(0, blank))) {
                throw InputError(record.string(), std::ssize(jobs) + 1,
                                 "expected a job's number and its role");
            }
            jobs.push_back({line.substr(0, blank), printable(line.substr(blank + 1))});
        }
    }
    return submissions;
}

}  // namespace flowisle
