// Times, speed-ups and serial fractions, with intervals by the delta method and Student's t.
#pragma once

#include <flowisle/storage/scaling_record.hpp>

#include <span>

namespace flowisle::analysis {

using Runs = std::span<const TimedRun>;

/// It has no interval if the data cannot support one.
struct Estimated {
    double value = 0;
    std::optional<double> low{};
    std::optional<double> high{};

    Estimated times(double factor) const;
};

/// The two-sided interval of an estimate with this standard error.
Estimated with_interval(double value, double error, int freedom, double confidence);

int successes_in(Runs runs);

/// All the time spent, divided by the runs that were not censored. That is the mean if none was,
/// and otherwise the expected time of a search that restarts when its budget ends. Empty if all
/// were.
std::optional<Estimated> expected_time(Runs runs, double confidence);

/// Kaplan and Meier's estimate, as (seconds, the share of runs that reach the target by then).
std::vector<std::pair<double, double>> run_time_distribution(Runs runs);

/// Where that reaches a half, if it does.
std::optional<double> median_time(Runs runs);

/// The ratio of expected times. Runs pair up by their seeds, so the interval needs equal numbers.
std::optional<Estimated> speedup_over(Runs baseline, Runs runs, double confidence);

/// Karp and Flatt's serial fraction, for a speed-up on `cores` > 1 times the baseline's cores.
double karp_flatt(double speedup, double cores);

struct Scaled {
    /// As a multiple of the baseline's, above 1.
    double cores;
    Runs runs;
};

/// The f of Amdahl's law 1/S = f + (1 - f)/p, by least squares in 1/S. The interval covers the
/// scatter of the runs, and not a misfit of the law. Every point must have a speed-up.
Estimated serial_fraction(Runs baseline, const std::vector<Scaled>& points, double confidence);

/// The most searches that a sample can speak for. The first of k to arrive is decided by the
/// fastest 1/k of the sample, which should hold five runs.
int most_searches_supported(Runs runs);

/// The speed-up of so many independent searches, which all stop when the first reaches the target.
/// It averages over every subset of the runs, so it assumes no distribution. The interval is the
/// jackknife's. The sample must support so many.
Estimated predicted_speedup(Runs runs, int searches, double confidence);

}  // namespace flowisle::analysis
