#include <flowisle/analysis/scaling/speedup_charts.hpp>

#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/solution.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace flowisle::analysis {
namespace {

using Quantity = std::optional<Estimated> PointFindings::*;

std::vector<double> bar_at(double x, const Estimated& y) {
    return {x, y.value, y.low.value_or(y.value), y.high.value_or(y.value)};
}

std::vector<int> core_counts(const Speedups& found) {
    return mapped(found.points, [](const PointFindings& one) { return one.point->cores(); });
}

// A line for each number of threads, or a single one if only the threads vary.
void add_measured(Chart& chart, const Speedups& found, Quantity quantity) {
    const bool by_threads = std::ranges::any_of(
        found.points, [&](const auto& one) { return one.point->ranks != found.baseline().ranks; });
    std::map<int, std::vector<std::vector<double>>> lines;
    Series marked{Mark::intervals, "oversubscribed or badly bound", 6};
    for (const PointFindings& one : found.points) {
        if (!(one.*quantity)) continue;
        auto& rows = one.sound() ? lines[by_threads ? one.point->threads : 0] : marked.rows;
        rows.push_back(bar_at(one.point->cores(), *(one.*quantity)));
    }
    int style = 0;
    for (const auto& [threads, rows] : lines) {
        Series line{.style = style, .line_width = 1};
        for (const auto& row : rows) line.rows.push_back({row[0], row[1]});
        chart.series.push_back(line);
        const std::string label =
            by_threads ? "measured, ranks of " + counted(threads, "thread") : "measured";
        chart.series.push_back({Mark::intervals, label, style, rows});
        // The seventh style, a black cross, is that of marked points.
        style += style == 5 ? 2 : 1;
    }
    chart.series.push_back(marked);
}

Series curve_of(const std::string& label, double from, double to, const auto& law) {
    constexpr int kSteps = 40;
    Series series{.label = label, .style = kGreyDashed, .line_width = 1.2};
    for (int step = 0; step <= kSteps && to > from; ++step) {
        const double cores = from * std::pow(to / from, 1.0 * step / kSteps);
        series.rows.push_back({cores, law(cores / from)});
    }
    return series;
}

Chart speedup_frame(const Speedups& found, std::string caption, const std::vector<int>& counts) {
    const bool weak = found.record->mode == ScalingMode::weak;
    Chart chart{std::move(caption),
                count_axis("cores", counts),
                {.label = weak ? "scaled speed-up (times)" : "speed-up (times)", .log = true}};
    const int most = *std::ranges::max_element(counts);
    chart.series.push_back(
        curve_of("ideal", found.baseline().cores(), most, [](double p) { return p; }));
    return chart;
}

std::string bars_text(const Speedups& found) {
    return fmt::format("against {}, with {:g}% confidence intervals.", point_text(found.baseline()),
                       100 * found.confidence);
}

}  // namespace

Axis count_axis(std::string label, std::vector<int> counts) {
    constexpr double kMostTicks = 12;
    std::ranges::sort(counts);
    Axis axis{.label = std::move(label), .log = true};
    const double gap = std::pow(1.0 * counts.back() / counts.front(), 1 / kMostTicks);
    for (const int count : counts) {
        if (!axis.ticks.empty() && count <= axis.ticks.back().at * gap) continue;
        axis.ticks.push_back({1.0 * count, std::to_string(count)});
    }
    return axis;
}

Chart speedup_chart(const Speedups& found) {
    Chart chart = speedup_frame(found, "Speed-up " + bars_text(found), core_counts(found));
    for (const AmdahlFit& fit : found.fits) {
        const double serial = fit.serial_fraction.value;
        if (serial < 0) continue;
        Series law = curve_of("Amdahl fit over " + fit.over, found.baseline().cores(),
                              fit.points.back()->cores(),
                              [&](double p) { return 1 / (serial + (1 - serial) / p); });
        // Dotted and dash-dotted, unlike any measurement.
        law.style = fit.over == "ranks" ? 14 : 21;
        law.colour = 0;
        chart.series.push_back(law);
    }
    add_measured(chart, found, &PointFindings::speedup);
    if (!found.points.front().speedup) chart.series.clear();
    return chart;
}

Chart efficiency_chart(const Speedups& found) {
    Chart chart{"Efficiency " + bars_text(found),
                count_axis("cores", core_counts(found)),
                {.label = "efficiency (speed-up per core)", .low = 0}};
    if (!found.points.front().speedup) return chart;
    chart.series.push_back(curve_of("ideal", found.baseline().cores(),
                                    found.points.back().point->cores(),
                                    [](double) { return 1.0; }));
    add_measured(chart, found, &PointFindings::efficiency);
    return chart;
}

Chart prediction_chart(const Speedups& found) {
    std::vector<int> counts = core_counts(found);
    Series band{.mark = Mark::band, .rows = {{1, 1, 1}}, .colour = 0xCC79A7};
    Series line{
        .label = "prediction: independent searches", .rows = {{1, 1}}, .colour = band.colour};
    for (const auto& [cores, speedup] : found.predictions) {
        counts.push_back(cores);
        band.rows.push_back({1.0 * cores, *speedup.low, *speedup.high});
        line.rows.push_back({1.0 * cores, speedup.value});
    }
    Chart chart = speedup_frame(
        found,
        "The predicted speed-up of independent searches, and the measured one, " + bars_text(found),
        counts);
    chart.series.insert(chart.series.end(), {band, line});
    add_measured(chart, found, &PointFindings::speedup);
    return chart;
}

Chart run_time_chart(const Speedups& found) {
    Chart chart{
        "The share of runs that reach the target in a given time, by Kaplan and Meier's estimate.",
        {.label = "time (s)", .log = true},
        {.label = "runs at the target (%)", .low = 0, .high = 102}};
    for (const PointFindings& one : found.points) {
        Series steps{Mark::steps, point_text(*one.point) + (one.sound() ? "" : " (marked)"),
                     count_of(chart.series)};
        for (const auto& [seconds, share] : run_time_distribution(one.point->runs)) {
            if (steps.rows.empty()) steps.rows.push_back({seconds, 0});
            steps.rows.push_back({seconds, 100 * share});
        }
        chart.series.push_back(steps);
    }
    return chart;
}

Chart share_chart(const Speedups& found) {
    std::vector<std::string> names;
    std::vector<Series> parts{{Mark::boxes, "search", 5},
                              {Mark::boxes, "communication", 1},
                              {.mark = Mark::boxes, .label = "idle", .colour = 0xEEEEEE}};
    for (const PointFindings& one : found.points) {
        const double y = count_of(names);
        names.push_back(point_text(*one.point) + (one.sound() ? "" : " (marked)"));
        double left = 0;
        auto part = parts.begin();
        for (const double share : {one.search, one.communication, one.idle}) {
            part->line_width = 0.5;
            (part++)->rows.push_back({left, left + 100 * share, y - 0.3, y + 0.3});
            left += 100 * share;
        }
    }
    return {.caption = "The shares of search, communication and idle time.",
            .x = {.label = "share of time (%)", .low = 0, .high = 100.01},
            .y = category_axis("", names, true),
            .series = parts,
            .width = 460,
            .height = 20 + 28 * count_of(names)};
}

}  // namespace flowisle::analysis
