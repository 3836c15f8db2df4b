#include <flowisle/analysis/statistics/samples.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flowisle::analysis {

double mean_of(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double quantile_of(std::vector<double> values, double probability) {
    const double place = probability * static_cast<double>(values.size() - 1);
    const double fraction = place - std::floor(place);
    const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
    std::nth_element(values.begin(), below, values.end());
    if (fraction == 0) return *below;
    const double above = *std::min_element(below + 1, values.end());
    return std::isinf(above) ? above : *below + fraction * (above - *below);
}

Ranking ranking_of(std::span<const double> values) {
    std::vector<double> sorted(values.begin(), values.end());
    std::ranges::sort(sorted);
    Ranking ranking;
    for (const double value : values) {
        const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
        const auto equal = static_cast<double>(last - first);
        ranking.ranks.push_back(static_cast<double>(first - sorted.begin()) + (equal + 1) / 2);
        ranking.ties += equal * equal - 1;
    }
    return ranking;
}

}  // namespace flowisle::analysis
