#include <flowisle/analysis/scaling/speedup_report.hpp>

#include <flowisle/analysis/scaling/intervals.hpp>
#include <flowisle/analysis/scaling/speedup_charts.hpp>
#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/solution.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace flowisle::analysis {
namespace {

bool to_target(const Speedups& found) { return found.record->mode == ScalingMode::target; }

std::string heading_of(const ScalingRecord& record) {
    if (record.mode == ScalingMode::target) return "Time to target of " + record.subject;
    return (record.mode == ScalingMode::weak ? "Weak scaling of " : "Strong scaling of ") +
           record.subject;
}

std::vector<Cell> row_of(const ScalingPoint& point) {
    return {exact_number(point.ranks), exact_number(point.threads)};
}

Table speedup_table(const Speedups& found) {
    const bool weak = found.record->mode == ScalingMode::weak;
    Table table{
        heading_of(*found.record),
        {"ranks", "threads", "seconds", "speed-up", "low", "high", "efficiency", "low", "high"}};
    if (!weak) table.header.emplace_back("Karp-Flatt");
    if (to_target(found)) table.header.emplace_back("censored");
    const bool marks =
        std::ranges::any_of(found.points, [](const PointFindings& one) { return !one.sound(); });
    if (marks) table.header.emplace_back("mark");
    for (const PointFindings& one : found.points) {
        const std::vector<TimedRun>& runs = one.point->runs;
        std::vector<Cell>& row = table.rows.emplace_back(row_of(*one.point));
        row.push_back(number(one.seconds ? std::optional(one.seconds->value) : std::nullopt));
        append(row, one.speedup, 2);
        append(row, one.efficiency, 2);
        if (!weak) row.push_back(number(one.karp_flatt, 3));
        if (to_target(found)) row.push_back(exact_number(count_of(runs) - successes_in(runs)));
        if (marks) row.emplace_back(one.sound() ? "" : name_of(one.placement));
    }
    table.notes = {fmt::format("Against {}, with {} at each point. {}",
                               point_text(found.baseline()), counted(found.record->repeats, "run"),
                               interval_note(found.confidence))};
    if (weak)
        table.notes.emplace_back("The work grows with the ranks, and the speed-up counts it.");
    if (to_target(found)) {
        table.notes.emplace_back(
            "Seconds are the time of all runs, censored ones included, for each "
            "run that reached the target.");
    }
    return table;
}

Table time_table(const Speedups& found) {
    const bool search = found.baseline().islands > 0;
    Table table{"Where the time went", {"ranks", "threads"}};
    if (search) table.header.emplace_back("islands");
    table.header.insert(table.header.end(), {"runs", "seconds", "low", "high", "median", "search %",
                                             "communication %", "idle %"});
    for (const PointFindings& one : found.points) {
        std::vector<Cell>& row = table.rows.emplace_back(row_of(*one.point));
        if (search) row.push_back(exact_number(one.point->islands));
        row.push_back(exact_number(count_of(one.point->runs)));
        append(row, one.seconds);
        row.push_back(number(median_time(one.point->runs)));
        for (const double share : {one.search, one.communication, one.idle}) {
            row.push_back(number(100 * share, 1));
        }
    }
    table.notes = {
        search ? "Shares are of the ranks' time: a rank searches while any of its threads does."
               : "Shares are of the cores' time. Communication is that within trials; handing "
                 "them out, saving and merging count as idle."};
    return table;
}

Table prediction_table(const Speedups& found) {
    Table table{"Predicted, not measured: the speed-up of independent searches, one on each core",
                {"cores", "predicted speed-up", "low", "high"}};
    for (const Prediction& prediction : found.predictions) {
        append(table.rows.emplace_back(1, exact_number(prediction.cores)), prediction.speedup, 2);
    }
    table.notes = {fmt::format("From {} on one core, which cannot speak for more than {} cores.",
                               counted(found.baseline().runs.size(), "run"),
                               found.predictions.back().cores)};
    return table;
}

Table run_table(const Speedups& found) {
    Table table{"Every run",
                {"ranks", "threads", "seed", "seconds", "censored", "objective", "iterations",
                 "placement", "host"}};
    for (const ScalingPoint& point : found.record->points) {
        for (const TimedRun& run : point.runs) {
            std::vector<Cell>& row = table.rows.emplace_back(row_of(point));
            row.insert(row.end(),
                       {exact_number(static_cast<double>(run.seed)), number(run.seconds),
                        run.censored ? "yes" : "no",
                        run.objective ? exact_number(*run.objective) : number(std::nullopt),
                        exact_number(static_cast<double>(run.iterations)), name_of(run.placement),
                        run.host});
        }
    }
    return table;
}

}  // namespace

std::string speedups_text(const Speedups& found) {
    std::string text = table_text(speedup_table(found)) + "\n" + table_text(time_table(found));
    if (!found.predictions.empty()) text += "\n" + table_text(prediction_table(found));
    std::string sentences;
    for (const std::string& sentence : conclusions_of(found)) sentences += sentence + "\n";
    return sentences.empty() ? text : text + "\n" + sentences;
}

void write_speedups(Page& page, const Speedups& found) {
    for (const std::string& alert : found.alerts) page.alert(alert);
    if (found.points.empty()) return;
    page.section("Speed-up");
    for (const std::string& sentence : conclusions_of(found)) page.paragraph(sentence);
    page.table("points", speedup_table(found));
    page.figure("speedup", speedup_chart(found));
    page.figure("efficiency", efficiency_chart(found));
    if (to_target(found)) {
        page.section("Run times");
        page.figure("run-times", run_time_chart(found));
    }
    if (!found.predictions.empty()) {
        page.table("predicted", prediction_table(found));
        page.figure("prediction", prediction_chart(found));
    }
    page.section("Shares of time");
    page.table("times", time_table(found));
    page.figure("shares", share_chart(found));
    page.table("runs", run_table(found), "Every run");
}

}  // namespace flowisle::analysis
