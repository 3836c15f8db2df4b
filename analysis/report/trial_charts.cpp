// The figures of single trials.
#include <flowisle/analysis/report/charts.hpp>

#include <flowisle/analysis/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace flowisle::analysis {
namespace {

constexpr int kMostIslands = 12;
constexpr std::size_t kMostRows = 400;

using Rows = std::vector<std::vector<double>>;

// Keeps the first and the last row, and others evenly between them.
void thin(Rows& rows) {
    if (rows.size() <= kMostRows) return;
    Rows kept;
    for (std::size_t k = 0; k < kMostRows; ++k)
        kept.push_back(rows[k * (rows.size() - 1) / (kMostRows - 1)]);
    rows = std::move(kept);
}

// A series for each of the first islands.
template <class Point>
std::vector<Series> island_series(const TrialRecord& trial, const std::vector<Point>& points,
                                  double Point::* value, Mark mark) {
    std::vector<Series> all;
    for (int island = 1; island <= std::min(trial.islands, kMostIslands); ++island) {
        Series series{mark, fmt::format("island {}", island), island - 1};
        for (const Point& point : points) {
            if (point.island == island) series.rows.push_back({point.seconds, point.*value});
        }
        std::ranges::stable_sort(series.rows, [](auto& a, auto& b) { return a[0] < b[0]; });
        thin(series.rows);
        all.push_back(series);
    }
    return all;
}

std::string islands_of(const TrialRecord& trial) {
    return fmt::format(
        "{} {} islands of {} on {}, replicate {}",
        trial.islands > kMostIslands ? fmt::format("the first {} of", kMostIslands) : "the",
        trial.islands, trial.algorithm, trial.instance, trial.replicate);
}

}  // namespace

Chart island_chart(const TrialRecord& trial) {
    Chart chart{.caption = fmt::format("The best so far on {}. Of {} sent, {} were accepted.",
                                       islands_of(trial), counted(trial.migrants_sent, "migrant"),
                                       trial.migrants_accepted),
                .x = {.label = "time (s)", .log = true},
                .y = {.label = "objective (in the instance's units)"},
                .series = island_series(trial, trial.island_trajectories,
                                        &TrajectoryPoint::objective, Mark::steps)};
    for (Series& series : chart.series) {
        if (series.rows.empty()) continue;
        const auto [seconds, objective] = std::pair(series.rows.back()[0], series.rows.back()[1]);
        series.rows.push_back({std::max(seconds, trial.seconds), objective});
    }
    // Styles 7 and 12 are a ring and a cross, which leave the lines under them visible.
    Series accepted{
        .mark = Mark::points, .label = "migrant accepted", .style = 7, .colour = 0x000000};
    Series rejected{
        .mark = Mark::points, .label = "migrant rejected", .style = 12, .colour = 0x999999};
    for (const MigrationRecord& migration : trial.migrations) {
        if (migration.destination > kMostIslands) continue;
        (migration.accepted ? accepted : rejected)
            .rows.push_back({migration.seconds, migration.objective});
    }
    if (trial.log_stride > 1 || std::max(accepted.rows.size(), rejected.rows.size()) > kMostRows) {
        chart.caption += " Only a sample of them is drawn.";
    }
    thin(accepted.rows);
    thin(rejected.rows);
    chart.series.insert(chart.series.begin(), rejected);
    chart.series.push_back(accepted);
    return chart;
}

Chart diversity_chart(const TrialRecord& trial) {
    return {
        .caption = fmt::format("Diversity on {}.", islands_of(trial)),
        .x = {.label = "time (s)", .log = true},
        .y = {.label = "diversity (0 for clones, up to 1)", .low = -0.03, .high = 1.03},
        .series = island_series(trial, trial.diversity, &DiversitySample::diversity, Mark::curve),
        .height = 220};
}

}  // namespace flowisle::analysis
