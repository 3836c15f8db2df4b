#include <flowisle/analysis/gantt.hpp>
#include <flowisle/analysis/timetable.hpp>
#include <flowisle/cli/command.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/cli/sequence.hpp>
#include <flowisle/cli/trial_output.hpp>
#include <flowisle/framework/text.hpp>
#include <flowisle/jobs/recipes.hpp>
#include <flowisle/problems/files/load.hpp>
#include <flowisle/problems/taillard.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace flowisle::cli {
namespace {

int evaluate(const Invocation& call) {
    const ProblemEntry& entry = call.catalogue.problem(call.text("problem", "makespan"));
    const Instance given = load_instance(call.operands[0], call.text("layout", "auto"));
    const Sequence sequence = read_sequence("--sequence", call.text("sequence"), given);
    check_trial_files(call);
    const auto problem = pose_problem(entry, given);
    for (const std::string& warning : ignored_data(entry, given)) warn(warning);

    const Instance& instance = problem->instance();
    const Cost cost = problem->cost(sequence);
    const double objective = problem->value(cost.objective);
    const Schedule schedule = problem->schedule(sequence);
    const auto best = best_known(given, entry.name);
    std::string headline =
        fmt::format("{}, {}: {}", printable(instance.name), entry.name, objective);
    if (!cost.feasible()) {
        headline += fmt::format(", infeasible by {}", problem->value(cost.violation));
    }

    if (call.has("schedule")) {
        write_text(call.text("schedule"), analysis::timetable_csv(instance, schedule));
    }
    if (call.has("gantt")) {
        write_text(call.text("gantt"), analysis::gantt_svg(instance, schedule, headline));
    }
    if (!call.has("json")) {
        if (best) headline += fmt::format(" (best known {})", *best);
        fmt::print("{}\n\n{}", headline, analysis::timetable_text(instance, schedule));
        return kDone;
    }
    Json result{{"instance", instance.name},
                {"problem", entry.name},
                {"objective", json_number(objective)},
                {"sequence", numbered(sequence)},
                {"feasible", cost.feasible()}};
    if (!cost.feasible()) result["violation"] = json_number(problem->value(cost.violation));
    if (best) result["best_known"] = json_number(*best);
    result["start"] = times_json(instance, schedule, &Operation::start);
    result["end"] = times_json(instance, schedule, &Operation::end);
    print_json(result);
    return kDone;
}

}  // namespace

Command evaluate_command() {
    return {.name = "evaluate",
            .operands = "INSTANCE",
            .summary = "gives the objective and the timetable of an order of jobs",
            .example = "flowisle evaluate line.json --sequence 3,1,2 --gantt line.svg",
            .options = {{"sequence", "3,1,2", "every job once, by number or by name; required"},
                        {"problem", "NAME", "default makespan; 'flowisle list problems' has all"},
                        {"layout", "NAME", "how the file is laid out, if that is ambiguous"},
                        {"schedule", "FILE.csv", "write the timetable"},
                        {"gantt", "FILE.svg", "write the Gantt chart"}},
            .run = evaluate};
}

}  // namespace flowisle::cli
