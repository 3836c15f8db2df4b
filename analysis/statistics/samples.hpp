// Means, quantiles and ranks of a sample that is not empty.
#pragma once

#include <span>
#include <vector>

namespace flowisle::analysis {

double mean_of(std::span<const double> values);

/// Interpolates between order statistics, as R and NumPy do by default. It is infinite if it
/// depends on an infinite value.
double quantile_of(std::vector<double> values, double probability);

struct Ranking {
    /// From 1 for the least value; equal values share the mean of their ranks.
    std::vector<double> ranks;
    /// The sum of t^3 - t over each set of t equal values.
    double ties = 0;
};

Ranking ranking_of(std::span<const double> values);

}  // namespace flowisle::analysis
