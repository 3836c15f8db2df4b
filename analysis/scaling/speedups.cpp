#include <flowisle/analysis/scaling/speedups.hpp>

#include <flowisle/analysis/scaling/intervals.hpp>
#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/solution.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace flowisle::analysis {
namespace {

double cores_over(const ScalingPoint& baseline, const ScalingPoint& point) {
    return 1.0 * point.cores() / baseline.cores();
}

// How many times the baseline's work the point is given.
double work_over(const Speedups& found, const ScalingPoint& point) {
    return found.record->mode == ScalingMode::weak ? 1.0 * point.ranks / found.baseline().ranks : 1;
}

PointFindings assess(const Speedups& found, const ScalingPoint& point) {
    PointFindings one{.point = &point, .seconds = expected_time(point.runs, found.confidence)};
    double total = 0;
    for (const TimedRun& run : point.runs) {
        one.placement = std::max(one.placement, run.placement);
        one.search += run.search_seconds;
        one.communication += run.communication_seconds;
        total += std::max(run.seconds, run.search_seconds + run.communication_seconds);
    }
    one.search /= total;
    one.communication /= total;
    one.idle = std::max(0.0, 1 - one.search - one.communication);

    const auto ratio = speedup_over(found.baseline().runs, point.runs, found.confidence);
    if (!ratio) return one;
    const double cores = cores_over(found.baseline(), point);
    one.speedup =
        &point == &found.baseline() ? Estimated{1} : ratio->times(work_over(found, point));
    one.efficiency = one.speedup->times(1 / cores);
    if (cores > 1 && found.record->mode != ScalingMode::weak) {
        one.karp_flatt = karp_flatt(ratio->value, cores);
    }
    return one;
}

// Ranks and threads divide the work in different ways, so one law cannot describe both.
void fit_amdahl(Speedups& found, const std::string& over, int ScalingPoint::* fixed) {
    AmdahlFit fit{over};
    std::vector<Scaled> scaled;
    for (const PointFindings& one : found.points) {
        if (!one.sound() || !one.karp_flatt || one.point->*fixed != found.baseline().*fixed)
            continue;
        scaled.push_back({cores_over(found.baseline(), *one.point), one.point->runs});
        fit.points.push_back(one.point);
    }
    if (scaled.empty()) return;
    fit.serial_fraction = serial_fraction(found.baseline().runs, scaled, found.confidence);
    found.fits.push_back(fit);
}

void predict(Speedups& found) {
    const ScalingPoint& one_core = found.baseline();
    const int most = most_searches_supported(one_core.runs);
    if (one_core.cores() > 1 || most < 2) {
        found.alerts.emplace_back(
            "There is no prediction for independent searches: it needs ten runs on one core that "
            "reach the target.");
        return;
    }
    std::set<int> counts{most};
    for (int cores = 2; cores < most; cores *= 2) counts.insert(cores);
    for (const ScalingPoint& point : found.record->points) {
        if (point.cores() > 1 && point.cores() < most) counts.insert(point.cores());
    }
    for (const int cores : counts) {
        found.predictions.push_back(
            {cores, predicted_speedup(one_core.runs, cores, found.confidence)});
    }
}

// A search that proves its result optimal ends early, and asynchronous islands differ by chance.
bool same_work(const Speedups& found, const ScalingPoint& point) {
    const std::vector<TimedRun>& baseline = found.baseline().runs;
    const bool same_result = found.record->mode == ScalingMode::strong;
    for (std::size_t k = 0; k < std::min(baseline.size(), point.runs.size()); ++k) {
        const double due = static_cast<double>(baseline[k].iterations) * work_over(found, point);
        if (std::abs(static_cast<double>(point.runs[k].iterations) - due) > 0.5 ||
            (same_result && point.runs[k].objective != baseline[k].objective)) {
            return false;
        }
    }
    return true;
}

void add_alerts(Speedups& found) {
    const ScalingRecord& record = *found.record;
    const auto alert = [&](const auto& holds, std::string_view before, std::string_view after) {
        std::vector<std::string> names;
        for (const ScalingPoint& point : record.points) {
            if (holds(point)) names.push_back(point_text(point));
        }
        if (!names.empty())
            found.alerts.push_back(fmt::format("{} {}{}.", before, listed(names), after));
    };
    alert([&](const ScalingPoint& point) { return count_of(point.runs) < record.repeats; },
          "Runs are still missing on", "");
    alert(
        [](const ScalingPoint& point) {
            return !point.runs.empty() && successes_in(point.runs) == 0;
        },
        "No run reached the target on", ", so no time can be estimated there");
    // Under time budgets, the trials of a campaign do as many iterations as they can.
    alert(
        [&](const ScalingPoint& point) {
            return record.mode != ScalingMode::target && point.islands > 0 &&
                   !same_work(found, point);
        },
        "Runs on", " did other work than the baseline's runs of the same seeds");
    for (const PointFindings& one : found.points) {
        if (one.sound()) continue;
        found.alerts.push_back(fmt::format(
            "The point of {} was {}, so {}.", point_text(*one.point), name_of(one.placement),
            one.point == &found.baseline() ? "every speed-up is doubtful and nothing is fitted"
                                           : "it is marked and left out of fits"));
    }
    const auto brief = [](const ScalingPoint& point) {
        const auto seconds = expected_time(point.runs, 0.5);
        return seconds && seconds->value < 0.01;
    };
    alert(brief, "Runs took under 10 ms on", ", so starting and stopping weigh heavily in them");
}

std::string amdahl_sentence(const AmdahlFit& fit) {
    const Estimated& serial = fit.serial_fraction;
    const std::string head =
        fmt::format("Over {}, Amdahl's law fits {} with a serial fraction of {}", fit.over,
                    counted(fit.points.size() + 1, "point"), interval_text(serial, 3));
    if (serial.value >= 1) return head + ": more " + fit.over + " do not help.";
    if (serial.low.value_or(serial.value) <= 0)
        return head + ", too small or too uncertain to imply a limit.";
    return head + ", which would limit the speed-up to " + rounded(1 / serial.value) + ".";
}

std::string comparison_sentence(const PointFindings& one, const Estimated& predicted) {
    const Estimated& measured = *one.speedup;
    const char* verdict = "the intervals overlap, so these runs show no difference";
    if (!measured.low) {
        verdict = "there are too few runs to compare them";
    } else if (*measured.low > *predicted.high) {
        verdict = "it beats independent searches";
    } else if (*measured.high < *predicted.low) {
        verdict = "independent searches would be faster";
    }
    return fmt::format(
        "On {} the speed-up is {}, against a prediction of {} for {} independent searches: {}.",
        point_text(*one.point), interval_text(measured, 2), interval_text(predicted, 2),
        one.point->cores(), verdict);
}

Json point_json(const PointFindings& one) {
    const ScalingPoint& point = *one.point;
    Json row{{"ranks", point.ranks},
             {"threads", point.threads},
             {"runs", point.runs.size()},
             {"censored", count_of(point.runs) - successes_in(point.runs)}};
    if (point.islands > 0) row["islands"] = point.islands;
    put(row, "seconds", one.seconds);
    put(row, "speedup", one.speedup);
    put(row, "efficiency", one.efficiency);
    const std::optional<double> median = median_time(point.runs);
    row["median_seconds"] = median ? Json(*median) : Json();
    row["karp_flatt"] = one.karp_flatt ? Json(*one.karp_flatt) : Json();
    row["shares"] = {
        {"search", one.search}, {"communication", one.communication}, {"idle", one.idle}};
    row["placement"] = name_of(one.placement);
    row["oversubscribed"] = one.placement == Placement::oversubscribed;
    return row;
}

}  // namespace

Speedups find_speedups(const ScalingRecord& record, double confidence) {
    Speedups found{&record, confidence};
    for (const ScalingPoint& point : record.points) {
        if (!point.runs.empty()) found.points.push_back(assess(found, point));
    }
    add_alerts(found);
    if (found.baseline().runs.empty() || !found.points.front().sound()) return found;
    fit_amdahl(found, "ranks", &ScalingPoint::threads);
    fit_amdahl(found, "threads", &ScalingPoint::ranks);
    if (record.mode == ScalingMode::target) predict(found);
    return found;
}

std::string point_text(const ScalingPoint& point) {
    return counted(point.ranks, "rank") + " of " + counted(point.threads, "thread");
}

std::vector<std::string> conclusions_of(const Speedups& found) {
    std::vector<std::string> sentences = mapped(found.fits, amdahl_sentence);
    for (const PointFindings& one : found.points) {
        for (const Prediction& prediction : found.predictions) {
            if (!one.sound() || !one.speedup || one.point->cores() != prediction.cores) continue;
            sentences.push_back(comparison_sentence(one, prediction.speedup));
        }
    }
    return sentences;
}

std::string speedups_json(const Speedups& found, const std::string& page) {
    Json document{{"mode", name_of(found.record->mode)},
                  {"subject", found.record->subject},
                  {"confidence", found.confidence},
                  {"points", Json::array()},
                  {"amdahl", Json::array()},
                  {"prediction", Json::array()},
                  {"alerts", found.alerts},
                  {"report", page}};
    for (const PointFindings& one : found.points) document["points"].push_back(point_json(one));
    for (const AmdahlFit& fit : found.fits) {
        Json row{{"over", fit.over}, {"points", Json::array({found.baseline().name()})}};
        for (const ScalingPoint* point : fit.points) row["points"].push_back(point->name());
        put(row, "serial_fraction", fit.serial_fraction);
        document["amdahl"].push_back(row);
    }
    for (const Prediction& prediction : found.predictions) {
        Json row{{"cores", prediction.cores}};
        put(row, "speedup", prediction.speedup);
        document["prediction"].push_back(row);
    }
    return json_text(document);
}

}  // namespace flowisle::analysis
