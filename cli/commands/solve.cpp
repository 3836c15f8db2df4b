#include <flowisle/cli/command.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/interrupt.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/jobs/recipes.hpp>
#include <flowisle/jobs/trial.hpp>
#include <flowisle/problems/files/load.hpp>
#include <flowisle/problems/taillard.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace flowisle::cli {
namespace {

std::string flag_of(const TrialOption& option) {
    std::string flag = option.key;
    std::replace(flag.begin(), flag.end(), '_', '-');
    return flag;
}

int solve(const Invocation& call) {
    TrialOptions options;
    if (call.has("algorithm")) options.algorithms = call.all("algorithm");
    for (const TrialOption& option : trial_options()) {
        const std::string flag = flag_of(option);
        if (call.has(flag)) option.set(options, "--" + flag, call.text(flag));
    }
    limit_simd(options.simd);
    const Instance instance = load_instance(call.operands[0], call.text("layout", "auto"));
    const ProblemEntry& entry = call.catalogue.problem(options.problem);
    const auto problem = pose_problem(entry, instance);
    for (const std::string& warning : ignored_data(entry, instance)) warn(warning);

    catch_stop_signals();
    const TrialRecord trial = run_trial(call.catalogue, *problem, options, call.seed());
    Json result{{"instance", trial.instance},
                {"problem", trial.problem},
                {"algorithm", trial.algorithm},
                {"seed", trial.seed},
                {"objective", json_number(trial.objective)},
                {"sequence", numbered(trial.sequence)},
                {"feasible", trial.feasible},
                {"iterations", trial.iterations},
                {"evaluations", trial.evaluations},
                {"seconds", trial.seconds},
                {"optimal", trial.optimal},
                {"figures", trial.figures}};
    if (const auto best = best_known(instance, trial.problem)) {
        result["best_known"] = json_number(*best);
    }
    print_json(result);
    return trial.interrupted ? kStoppedEarly : kDone;
}

}  // namespace

Command solve_command() {
    Command command{
        .name = "solve",
        .operands = "INSTANCE",
        .summary = "runs one search, or one archipelago",
        .example = "flowisle solve ta051 --time 1 --gantt ta051.svg",
        .options = {{"algorithm", "NAME[:key=value,...]", "default auto", true},
                    {"seed", "N", "default 1"},
                    {"layout", "NAME", "how the file is laid out, if that is ambiguous"}},
        .run = solve,
        .parallel = true};
    for (const TrialOption& option : trial_options()) {
        command.options.push_back({flag_of(option), option.value, option.help});
    }
    return command;
}

}  // namespace flowisle::cli
