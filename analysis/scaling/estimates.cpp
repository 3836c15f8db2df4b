#include <flowisle/analysis/scaling/estimates.hpp>

#include <flowisle/analysis/statistics/distributions.hpp>
#include <flowisle/analysis/statistics/samples.hpp>
#include <flowisle/framework/solution.hpp>

#include <algorithm>
#include <cmath>

namespace flowisle::analysis {
namespace {

double total_seconds(Runs runs) {
    double total = 0;
    for (const TimedRun& run : runs) total += run.seconds;
    return total;
}

double mean_time(Runs runs) { return total_seconds(runs) / successes_in(runs); }

// Adds what each run does to the logarithm of the expected time, to first order.
void add_influence(std::vector<double>& influence, Runs runs, double weight) {
    const double per_second = count_of(runs) / total_seconds(runs);
    const double per_success = 1.0 * count_of(runs) / successes_in(runs);
    for (std::size_t k = 0; k < runs.size(); ++k) {
        influence[k] +=
            weight * (runs[k].seconds * per_second - (runs[k].censored ? 0 : per_success));
    }
}

double standard_error(const std::vector<double>& values) {
    const double mean = mean_of(values);
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    return std::sqrt(squares / (count_of(values) - 1) / count_of(values));
}

// For a positive estimate, whose logarithm has this standard error.
Estimated with_log_interval(double value, double error, int runs, double confidence) {
    const Estimated factor = with_interval(0, error, runs - 1, confidence);
    return {value, value * std::exp(*factor.low), value * std::exp(*factor.high)};
}

bool pair_up(Runs baseline, Runs runs) {
    return baseline.size() == runs.size() && successes_in(baseline) > 1 && successes_in(runs) > 1;
}

struct Arrival {
    bool censored;
    double seconds;
};

// Takes the successes by time, and then the censored runs from the longest. A team of searches ends
// with its first member in that order: the first to succeed, or else the last to give up.
double team_speedup(const std::vector<Arrival>& order, int searches) {
    const int size = count_of(order);
    double alone = 0;
    double successes = 0;
    double together = 0;
    double success_chance = 0;
    // That run k is a team's first: C(size - 1 - k, searches - 1) / C(size, searches).
    double chance = 1.0 * searches / size;
    for (int k = 0; k < size; ++k) {
        alone += order[k].seconds;
        together += chance * order[k].seconds;
        if (!order[k].censored) {
            successes += 1;
            success_chance += chance;
        }
        chance *= k + searches < size ? 1.0 * (size - k - searches) / (size - k - 1) : 0;
    }
    return (alone / successes) / (together / success_chance);
}

}  // namespace

Estimated Estimated::times(double factor) const {
    if (!low) return {value * factor};
    return {value * factor, *low * factor, *high * factor};
}

Estimated with_interval(double value, double error, int freedom, double confidence) {
    if (freedom < 1) return {value};
    const double reach = error * student_quantile((1 + confidence) / 2, freedom);
    return {value, value - reach, value + reach};
}

int successes_in(Runs runs) {
    return static_cast<int>(
        std::ranges::count_if(runs, [](const TimedRun& run) { return !run.censored; }));
}

std::optional<Estimated> expected_time(Runs runs, double confidence) {
    if (successes_in(runs) == 0) return std::nullopt;
    if (successes_in(runs) == 1) return Estimated{mean_time(runs)};
    std::vector<double> influence(runs.size());
    add_influence(influence, runs, 1);
    return with_log_interval(mean_time(runs), standard_error(influence), count_of(runs),
                             confidence);
}

std::vector<std::pair<double, double>> run_time_distribution(Runs runs) {
    std::vector<std::pair<double, bool>> ends;
    for (const TimedRun& run : runs) ends.emplace_back(run.seconds, run.censored);
    std::ranges::sort(ends);
    std::vector<std::pair<double, double>> curve;
    double still_running = 1;
    int at_risk = count_of(ends);
    for (const auto& [seconds, censored] : ends) {
        if (!censored) still_running *= 1 - 1.0 / at_risk;
        --at_risk;
        curve.emplace_back(seconds, 1 - still_running);
    }
    return curve;
}

std::optional<double> median_time(Runs runs) {
    for (const auto& [seconds, share] : run_time_distribution(runs)) {
        if (share > 0.5 - 1e-9) return seconds;
    }
    return std::nullopt;
}

std::optional<Estimated> speedup_over(Runs baseline, Runs runs, double confidence) {
    if (successes_in(baseline) == 0 || successes_in(runs) == 0) return std::nullopt;
    const double speedup = mean_time(baseline) / mean_time(runs);
    if (!pair_up(baseline, runs)) return Estimated{speedup};
    std::vector<double> influence(runs.size());
    add_influence(influence, baseline, 1);
    add_influence(influence, runs, -1);
    return with_log_interval(speedup, standard_error(influence), count_of(runs), confidence);
}

double karp_flatt(double speedup, double cores) {
    return (1 / speedup - 1 / cores) / (1 - 1 / cores);
}

Estimated serial_fraction(Runs baseline, const std::vector<Scaled>& points, double confidence) {
    double squares = 0;
    for (const Scaled& point : points) squares += (1 - 1 / point.cores) * (1 - 1 / point.cores);
    double fraction = 0;
    std::vector<double> influence(baseline.size());
    bool paired = true;
    for (const auto& [cores, runs] : points) {
        const double weight = (1 - 1 / cores) / squares;
        const double slowness = mean_time(runs) / mean_time(baseline);
        fraction += weight * (slowness - 1 / cores);
        paired = paired && pair_up(baseline, runs);
        if (!paired) continue;
        add_influence(influence, runs, weight * slowness);
        add_influence(influence, baseline, -weight * slowness);
    }
    if (!paired) return {fraction};
    return with_interval(fraction, standard_error(influence), count_of(baseline) - 1, confidence);
}

int most_searches_supported(Runs runs) { return successes_in(runs) / 5; }

Estimated predicted_speedup(Runs runs, int searches, double confidence) {
    std::vector<Arrival> order;
    for (const TimedRun& run : runs) order.push_back({run.censored, run.seconds});
    std::ranges::sort(order, [](const Arrival& a, const Arrival& b) {
        if (a.censored != b.censored) return b.censored;
        return a.censored ? a.seconds > b.seconds : a.seconds < b.seconds;
    });
    std::vector<double> without_one;
    for (int k = 0; k < count_of(order); ++k) {
        std::vector<Arrival> others = order;
        others.erase(others.begin() + k);
        without_one.push_back(std::log(team_speedup(others, searches)));
    }
    return with_log_interval(team_speedup(order, searches),
                             (count_of(order) - 1) * standard_error(without_one), count_of(order),
                             confidence);
}

}  // namespace flowisle::analysis
