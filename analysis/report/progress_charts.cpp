// The figures of how searches got to their results.
#include <flowisle/analysis/report/charts.hpp>

#include <flowisle/analysis/statistics/samples.hpp>
#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/numbers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace flowisle::analysis {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr int kGridPoints = 120;

// Of a trial or of a point of its trajectory; positive, for a logarithmic axis.
template <class Spender>
double spent(const Spender& one, Effort effort) {
    return effort == Effort::seconds ? std::max(one.seconds, 1e-6)
                                     : std::max(static_cast<double>(one.evaluations), 1.0);
}

// The trials of one algorithm.
struct Runs {
    std::vector<std::pair<const Block*, const TrialRecord*>> feasible;
    int infeasible = 0;
    /// When the last one ended.
    double end = 0;
    /// Whether more effort could have changed a result, so that the curve must end where they did.
    bool searches = false;
};

struct Field {
    std::vector<Runs> algorithms;
    double start = kNever;
    double end = 0;

    Field(const Comparison& comparison, const Group& group, Effort effort)
        : algorithms(comparison.algorithms.size()) {
        for (const Block* block : group.blocks) {
            for (std::size_t k = 0; k < algorithms.size(); ++k) {
                Runs& runs = algorithms[k];
                runs.infeasible += block->samples[k].infeasible;
                for (const Outcome& outcome : block->samples[k].outcomes) {
                    const TrialRecord& trial = *outcome.trial;
                    if (trial.trajectory.empty()) continue;
                    runs.feasible.emplace_back(block, &trial);
                    runs.end = std::max(
                        {runs.end, spent(trial, effort), spent(trial.trajectory.back(), effort)});
                    runs.searches |= trial.iterations > 0;
                    start = std::min(start, spent(trial.trajectory[0], effort));
                    end = std::max(end, runs.end);
                }
            }
        }
    }

    // Evenly spaced on a logarithmic axis.
    std::vector<double> grid_for(const Runs& runs) const {
        std::vector<double> grid;
        if (runs.feasible.empty()) return grid;
        const double last = runs.searches ? runs.end : end;
        for (int k = 0; k < kGridPoints; ++k) {
            const double at = start * std::pow(end / start, static_cast<double>(k) / kGridPoints);
            if (at < last) grid.push_back(at);
        }
        grid.push_back(last);
        return grid;
    }
};

// Each trial's best deviation at each effort of the grid, indexed [effort][trial].
std::vector<std::vector<double>> bests_at(const Comparison& comparison, const Runs& runs,
                                          const std::vector<double>& grid, Effort effort) {
    std::vector bests(grid.size(), std::vector(runs.infeasible, kNever));
    for (const auto& [block, trial] : runs.feasible) {
        auto next = trial->trajectory.begin();
        double best = kNever;
        for (std::size_t k = 0; k < grid.size(); ++k) {
            for (; next != trial->trajectory.end() && spent(*next, effort) <= grid[k]; ++next) {
                best = comparison.deviation(*block, next->objective);
            }
            bests[k].push_back(best);
        }
    }
    return bests;
}

std::string place_of(const Group& group) {
    return fmt::format("{} of size {}", counted(group.blocks.size(), "instance"), group.name);
}

double median_result(const Comparison& comparison, const Group& group) {
    std::vector<double> all;
    for (int k = 0; k < count_of(comparison.algorithms); ++k) {
        const auto values = values_of(group, k, &Outcome::deviation);
        all.insert(all.end(), values.begin(), values.end());
    }
    // Rounded up, so that the caption states the target exactly.
    return all.empty() ? 0 : std::ceil(100 * quantile_of(all, 0.5)) / 100;
}

}  // namespace

Chart convergence_chart(const Comparison& comparison, const Group& group, Effort effort) {
    Chart chart{
        .caption = fmt::format(
            "Convergence on {}: the median of the best so far over all trials, in a band from the "
            "first to the third quartile. A trial that has no result yet counts as the worst. A "
            "search's curve ends with its last trial; a construction's goes on level.",
            place_of(group)),
        .x = {.label = effort == Effort::seconds ? "time (s)" : "evaluations (moves)", .log = true},
        .y = {.label = fmt::format("{} (%) on {}", comparison.measure_name(), group.name)}};
    const Field field(comparison, group, effort);
    std::vector<Series> medians;
    for (int k = 0; k < count_of(field.algorithms); ++k) {
        const std::vector<double> grid = field.grid_for(field.algorithms[k]);
        const auto bests = bests_at(comparison, field.algorithms[k], grid, effort);
        Series band{.mark = Mark::band, .style = k};
        Series median{.mark = Mark::curve, .label = comparison.algorithms[k], .style = k};
        for (std::size_t at = 0; at < grid.size(); ++at) {
            band.rows.push_back(
                {grid[at], quantile_of(bests[at], 0.25), quantile_of(bests[at], 0.75)});
            median.rows.push_back({grid[at], quantile_of(bests[at], 0.5)});
        }
        chart.series.push_back(band);
        medians.push_back(median);
    }
    chart.series.insert(chart.series.end(), medians.begin(), medians.end());
    return chart;
}

Chart time_to_target_chart(const Comparison& comparison, const Group& group,
                           std::optional<double> gap) {
    const auto& options = comparison.experiment->options;
    std::optional<double> target;
    if (!gap && options.contains("target"))
        target = parse_real("target", options.at("target"), -kNever, kNever);
    const double most = gap ? *gap : median_result(comparison, group);
    const std::string goal = target
                                 ? fmt::format("an objective of at most {}", *target)
                                 : fmt::format("an {} of at most {}%{}", comparison.measure_name(),
                                               most, gap ? "" : ", the median result");
    Chart chart{
        .caption = fmt::format("Time to target on {}. The target is {}. Trials that miss it "
                               "count, so a curve need not reach 100%.",
                               place_of(group), goal),
        .x = {.label = "time (s)", .log = true},
        .y = {.label = "trials at the target (%)", .low = -3, .high = 103}};
    const Field field(comparison, group, Effort::seconds);
    for (int k = 0; k < count_of(field.algorithms); ++k) {
        const Runs& runs = field.algorithms[k];
        std::vector<double> times(runs.infeasible, kNever);
        for (const auto& [block, trial] : runs.feasible) {
            times.push_back(kNever);
            for (const TrajectoryPoint& point : trial->trajectory) {
                if (target ? point.objective <= *target
                           : comparison.deviation(*block, point.objective) <= most) {
                    times.back() = spent(point, Effort::seconds);
                    break;
                }
            }
        }
        Series curve{.mark = Mark::curve, .label = comparison.algorithms[k], .style = k};
        for (const double at : field.grid_for(runs)) {
            const auto there =
                std::ranges::count_if(times, [&](double time) { return time <= at; });
            curve.rows.push_back({at, 100.0 * static_cast<double>(there) / count_of(times)});
        }
        chart.series.push_back(curve);
    }
    return chart;
}

}  // namespace flowisle::analysis
