#include <flowisle/jobs/slurm/queued_jobs.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/interrupt.hpp>
#include <flowisle/framework/process.hpp>
#include <flowisle/framework/text.hpp>
#include <flowisle/jobs/slurm/submission.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <set>

namespace flowisle {
namespace {

namespace fs = std::filesystem;
using Batch = std::vector<SubmittedJob>;

bool has_ended(const std::string& state) {
    static const std::set<std::string> final_states{
        "BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
        "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",  "TIMEOUT"};
    return final_states.contains(state);
}

std::string numbers_of(const Batch& jobs) {
    std::string list;
    for (const SubmittedJob& job : jobs) list += (list.empty() ? "" : ",") + job.id;
    return list;
}

// Reads lines of "ID|STATE|REASON|FOLDER", the last of which may hold anything.
std::vector<JobState> parse_states(const std::string& lines, const Batch& jobs,
                                   const fs::path& folder) {
    std::vector<JobState> states;
    for (const std::string& line : split(lines, '\n')) {
        const std::vector<std::string> fields = split(line, '|');
        if (fields.size() < 4) continue;
        const std::string number = fields[0].substr(0, fields[0].find('_'));
        const auto job = std::find_if(jobs.rbegin(), jobs.rend(),
                                      [&](const SubmittedJob& each) { return each.id == number; });
        const std::size_t path = fields[0].size() + fields[1].size() + fields[2].size() + 3;
        std::error_code gone;
        if (job == jobs.rend() || !fs::equivalent(line.substr(path), folder, gone)) continue;
        // sacct writes "CANCELLED by 1000".
        const std::string state = fields[1].substr(0, fields[1].find(' '));
        const bool explained = state == "PENDING" && fields[2] != "None";
        states.push_back(
            {fields[0], number, job->role, state, explained ? fields[2] : "", !has_ended(state)});
    }
    return states;
}

// SLURM's controller remembers a job for a few minutes after its end.
std::vector<JobState> ask_controller(const fs::path& folder) {
    Batch jobs;
    for (const Batch& submission : submissions_of(folder)) {
        jobs.insert(jobs.end(), submission.begin(), submission.end());
    }
    if (jobs.empty()) return {};
    const Exit answer = run_process({{"squeue", "--noheader", "--all", "--array", "--states=all",
                                      "--format=%i|%T|%r|%Z", "--jobs=" + numbers_of(jobs)},
                                     {"SQUEUE_"}});
    if (answer.status != 0 && answer.errors.find("Invalid job id") == std::string::npos) {
        throw std::runtime_error("the jobs' states are unknown: " + answer.errors);
    }
    return parse_states(answer.output, jobs, folder);
}

// Empty where accounting is off.
std::vector<JobState> ask_accounts(const Batch& jobs, const fs::path& folder) {
    std::vector<std::string> words{"sacct",
                                   "--noheader",
                                   "--allocations",
                                   "--parsable2",
                                   "--format=JobID,State,ExitCode,WorkDir",
                                   "--jobs=" + numbers_of(jobs)};
    // The other commands follow this variable by themselves.
    if (const char* clusters = std::getenv("SLURM_CLUSTERS"))
        words.push_back(std::string("--clusters=") + clusters);
    const Exit answer = run_process({words, {"SACCT_"}});
    std::vector<JobState> states = parse_states(answer.output, jobs, folder);
    std::erase_if(states, [](const JobState& state) { return state.active; });
    return states;
}

std::vector<JobState> active_jobs(const fs::path& folder) {
    std::vector<JobState> states = ask_controller(folder);
    std::erase_if(states, [](const JobState& state) { return !state.active; });
    return states;
}

// By value, so that task 10 comes after task 9.
void sort_by_number(std::vector<JobState>& states) {
    std::ranges::sort(states, [](const JobState& a, const JobState& b) {
        return std::forward_as_tuple(a.job.size(), a.job, a.id.size(), a.id) <
               std::forward_as_tuple(b.job.size(), b.job, b.id.size(), b.id);
    });
}

std::vector<std::string> job_numbers(std::vector<JobState> states) {
    sort_by_number(states);
    std::vector<std::string> numbers;
    for (const JobState& state : states) {
        if (numbers.empty() || numbers.back() != state.job) numbers.push_back(state.job);
    }
    return numbers;
}

}  // namespace

std::vector<JobState> job_states(const fs::path& folder) {
    const std::vector<Batch> submissions = submissions_of(folder);
    if (submissions.empty()) return {};
    const Batch& last = submissions.back();
    std::vector<JobState> states = ask_controller(folder);
    std::erase_if(states, [&](const JobState& state) {
        const auto submitted = [&](const SubmittedJob& job) { return job.id == state.job; };
        return !state.active && std::ranges::none_of(last, submitted);
    });
    std::set<std::string> known;
    for (const JobState& state : states) known.insert(state.id);
    for (const JobState& state : ask_accounts(last, folder)) {
        if (known.insert(state.id).second) states.push_back(state);
    }
    for (const JobState& state : states) known.insert(state.job);
    for (const SubmittedJob& job : last) {
        if (!known.contains(job.id)) states.push_back({job.id, job.id, job.role, "ENDED"});
    }
    sort_by_number(states);
    return states;
}

std::string describe_jobs(const std::vector<JobState>& states) {
    std::string text;
    for (const std::string& number : job_numbers(states)) {
        std::map<std::string, int> counts;
        const JobState* any = nullptr;
        for (const JobState& task : states) {
            if (task.job != number) continue;
            ++counts[task.reason.empty() ? task.state : task.state + " (" + task.reason + ")"];
            any = &task;
        }
        std::vector<std::string> groups;
        groups.reserve(counts.size());
        for (const auto& [state, count] : counts) {
            groups.push_back(any->id == number ? state : fmt::format("{} {}", count, state));
        }
        text += fmt::format("job {} ({}): {}\n", number, any->role, fmt::join(groups, ", "));
    }
    return text;
}

void refuse_while_queued(const fs::path& folder) {
    const std::vector<JobState> active = active_jobs(folder);
    if (active.empty()) return;
    throw InputError(
        fmt::format("{} still has jobs in the queue:\n{}Wait for them, or end them "
                    "with: flowisle cancel {}",
                    folder.string(), describe_jobs(active), shell_word(folder)));
}

std::string send_cancel(const std::vector<std::string>& ids) {
    std::vector<std::string> words{"scancel", "--quiet"};
    words.insert(words.end(), ids.rbegin(), ids.rend());
    const Exit answer = run_process({words, {"SCANCEL_"}});
    return answer.status == 0 ? "" : "scancel failed: " + answer.errors;
}

std::vector<JobState> cancel_jobs(const fs::path& folder, const Warn& warn) {
    constexpr double kPatience = 60;
    std::vector<JobState> found = active_jobs(folder);
    sort_by_number(found);
    const double start = now();
    for (std::vector<JobState> left = found; !left.empty(); left = active_jobs(folder)) {
        // More than once, since a job may requeue itself just as it is cancelled.
        const std::string complaint = send_cancel(job_numbers(left));
        const bool late = now() - start > kPatience;
        const bool ending = std::ranges::all_of(
            left, [](const JobState& state) { return state.state == "COMPLETING"; });
        if (!ending && (late || !complaint.empty())) {
            throw std::runtime_error("not cancelled:\n" + describe_jobs(left) + complaint);
        }
        if (late) {
            warn("SLURM is still ending some of the jobs");
            break;
        }
        pause_for(0.3 + (now() - start) / 4);
    }
    return found;
}

bool wait_for_jobs(const fs::path& folder, const Warn& show) {
    constexpr double kLongestOutage = 3600;
    constexpr double kLongestPause = 30;
    const double start = now();
    double answered = start;
    for (std::string shown; !stop_requested();) {
        std::string news;
        try {
            news = describe_jobs(active_jobs(folder));
            answered = now();
        } catch (const InputError&) {
            throw;
        } catch (const std::runtime_error& error) {
            if (now() - answered > kLongestOutage) throw;
            news = error.what() + std::string("\n");
        }
        if (news.empty()) return true;
        if (news != shown) show(news);
        shown = news;
        // The controller is shared, so it is asked ever less often.
        const double next = now() + std::clamp((now() - start) / 20, 0.5, kLongestPause);
        while (now() < next && !stop_requested()) pause_for(0.05);
    }
    return false;
}

bool may_have_succeeded(const std::vector<JobState>& states) {
    return std::ranges::all_of(states, [](const JobState& job) {
        return job.state == "COMPLETED" || job.state == "ENDED";
    });
}

void await_files(const std::function<bool()>& visible, const Warn& warn) {
    // NFS caches what a folder holds for up to a minute, by default.
    constexpr double kPatience = 90;
    const double start = now();
    for (int look = 0; !visible() && !stop_requested() && now() < start + kPatience; ++look) {
        if (look == 2) warn("the jobs have ended; waiting for their files to show on this host");
        pause_for(std::min(0.5 * (look + 1), 3.0));
    }
}

}  // namespace flowisle
