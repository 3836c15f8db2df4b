#include <flowisle/cli/study_flags.hpp>

#include <flowisle/cli/flag_of.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/cli/trial_output.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/numbers.hpp>
#include <flowisle/framework/text.hpp>
#include <flowisle/jobs/campaign/campaign_file.hpp>
#include <flowisle/jobs/scaling/design.hpp>
#include <flowisle/jobs/trial_options.hpp>

#include <fmt/format.h>

namespace flowisle::cli {
namespace {

std::vector<Option> search_flags() {
    std::vector<Option> flags{{"algorithm", "NAME[:key=value,...]",
                               "repeat it for mixed islands, or to compare sizes", true},
                              {"seed", "N", "the seeds of the runs derive from it; default 1"},
                              {"layout", "NAME", "how the file is laid out, if that is ambiguous"}};
    for (const TrialOption& option : trial_options()) {
        if (option.key != "threads") flags.push_back({flag_of(option), option.value, option.help});
    }
    return flags;
}

std::vector<int> counts_in(const Invocation& call, const std::string& flag, int most,
                           std::vector<int> default_value = {}) {
    constexpr std::size_t kMostCounts = 100;
    if (!call.has(flag)) return default_value;
    std::vector<int> counts;
    for (const std::string& item : split(call.text(flag) + ",", ',')) {
        counts.push_back(static_cast<int>(parse_integer("each of --" + flag, item, 1, most)));
    }
    if (counts.size() > kMostCounts) {
        throw InputError(fmt::format("--{} takes at most {} numbers", flag, kMostCounts));
    }
    return counts;
}

Sweep read_sweep(const Invocation& call) {
    const std::string mode = call.text("mode", "strong");
    const auto* known = std::ranges::find(kScalingModes, mode);
    if (known == kScalingModes.end()) {
        throw unknown_name("mode", mode, {kScalingModes.begin(), kScalingModes.end()});
    }
    Sweep sweep{.mode = static_cast<ScalingMode>(known - kScalingModes.begin()),
                .ranks = counts_in(call, "ranks", 1'000'000, {1}),
                .threads = counts_in(call, "threads", 1024, {1}),
                .jobs = counts_in(call, "jobs", kMaxJobs),
                .machines = counts_in(call, "machines", kMaxMachines)};
    if (call.has("repeats"))
        sweep.repeats = static_cast<int>(call.integer("repeats", 1, 1, kMostRepeats));
    return sweep;
}

ExperimentRecord read_search(const Invocation& call, ScalingMode mode) {
    // Here --threads is a list, which belongs to the sweep.
    Invocation single = call;
    single.options.erase("threads");
    SolveOptions options;
    ExperimentRecord search{
        .name = "search", .instances = call.operands, .options = read_trial_flags(single, options)};
    search.problem = options.problem;
    search.algorithms = mode == ScalingMode::size && call.has("algorithm")
                            ? call.all("algorithm")
                            : std::vector{options.algorithm};
    return search;
}

}  // namespace

std::vector<Option> study_flags() {
    std::vector<Option> flags{
        {"mode", "strong|weak|target|size", "default strong"},
        {"ranks", "1,2,4", "the numbers of ranks; default 1"},
        {"threads", "1,2,4", "the numbers of threads on each rank; default 1"},
        {"repeats", "N", "runs at each point; default 5, or 40 for --mode target"},
        {"jobs", "50,100", "for --mode size: cut the instance down to so many jobs"},
        {"machines", "5,10", "for --mode size: and to so many machines"}};
    for (const Option& flag : search_flags()) flags.push_back(flag);
    return flags;
}

Study read_study(const Invocation& call) {
    const Sweep sweep = read_sweep(call);
    const std::string& source = call.operands[0];
    if (!source.ends_with(".toml") && !source.ends_with(".h5")) {
        return search_study(read_search(call, sweep.mode), call.text("layout", "auto"), sweep,
                            call.catalogue, warn);
    }
    std::vector<Option> misplaced = search_flags();
    misplaced.insert(misplaced.end(), {{"jobs"}, {"machines"}});
    if (sweep.mode == ScalingMode::size)
        misplaced.insert(misplaced.end(), {{"repeats"}, {"threads"}});
    refuse_flags(call, misplaced, "is for an instance; a campaign says in its file what it runs");
    return campaign_study(read_campaign(source, call.catalogue, warn), sweep, call.catalogue);
}

void refuse_flags(const Invocation& call, const std::vector<Option>& flags,
                  const std::string& why) {
    for (const Option& flag : flags) {
        if (call.has(flag.name)) throw InputError("--" + flag.name + " " + why);
    }
}

}  // namespace flowisle::cli
