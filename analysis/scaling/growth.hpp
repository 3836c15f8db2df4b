// How time grows with jobs and machines: the table of Li and Wang's Table 5, and a power law.
#pragma once

#include <flowisle/analysis/scaling/estimates.hpp>
#include <flowisle/framework/results.hpp>

namespace flowisle::analysis {

struct SizeTime {
    int jobs = 0;
    int machines = 0;
    int trials = 0;
    /// The mean of its trials.
    double seconds = 0;
};

/// seconds = factor * jobs^a * machines^b. An exponent is empty if the sizes cannot show it.
struct PowerLaw {
    double factor = 0;
    std::optional<Estimated> jobs{};
    std::optional<Estimated> machines{};
    double r_squared = 0;

    double seconds_at(int job_count, int machine_count) const;
};

/// By least squares on logarithms, each size counting once. Empty for fewer than two sizes. Where
/// machines only grow in step with jobs, the exponent of jobs stands for both.
std::optional<PowerLaw> fit_power_law(const std::vector<SizeTime>& sizes, double confidence);

struct Growth {
    /// With its experiment, if there are several.
    std::string algorithm;
    /// By jobs, and then by machines.
    std::vector<SizeTime> sizes;
    std::optional<PowerLaw> law;
};

struct GrowthFindings {
    double confidence;
    std::vector<Growth> algorithms{};
    std::vector<std::string> alerts{};
};

/// Trials whose threads had too few CPUs are left out.
GrowthFindings find_growth(const Results& results, double confidence);

}  // namespace flowisle::analysis
