#include <flowisle/analysis/statistics/distributions.hpp>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flowisle::analysis {
namespace {

namespace math = boost::math;

// No sample of normal variates has a wider range, or a value further out than half of it.
constexpr double kWidestRange = 17;

template <class Function>
double integral(const Function& function, double from, double to) {
    constexpr int kPanels = 8;
    const double width = (to - from) / kPanels;
    double sum = 0;
    for (int panel = 0; panel < kPanels; ++panel) {
        const double left = from + panel * width;
        sum += math::quadrature::gauss<double, 20>::integrate(function, left, left + width);
    }
    return sum;
}

// One variate is the greatest, at z, and not all the others are within `range` of it.
double normal_range_tail(double range, int means) {
    const auto density = [&](double z) {
        const double below = normal_tail(-z);
        const double within = below - normal_tail(range - z);
        return std::exp(-z * z / 2) * (std::pow(below, means - 1) - std::pow(within, means - 1));
    };
    return means * integral(density, -kWidestRange / 2, kWidestRange / 2) /
           std::sqrt(2 * std::numbers::pi);
}

}  // namespace

double normal_tail(double x) { return std::erfc(x / std::numbers::sqrt2) / 2; }

double chi_squared_tail(double x, double freedom) {
    return cdf(complement(math::chi_squared(freedom), x));
}

double f_tail(double x, double effect_freedom, double error_freedom) {
    return cdf(complement(math::fisher_f(effect_freedom, error_freedom), x));
}

double student_quantile(double probability, double freedom) {
    return quantile(math::students_t(freedom), probability);
}

double range_tail(double x, int means, double freedom) {
    if (x <= 0) return 1;
    if (std::isinf(freedom)) return std::clamp(normal_range_tail(x, means), 0.0, 1.0);
    // Averages over s, the estimate of the standard deviation, wherever it has any weight.
    const math::chi_squared squares(freedom);
    const double low = std::sqrt(quantile(squares, 1e-14) / freedom);
    const double high = std::sqrt(quantile(complement(squares, 1e-14)) / freedom);
    const auto weighted = [&](double s) {
        return 2 * freedom * s * pdf(squares, freedom * s * s) * normal_range_tail(x * s, means);
    };
    return std::clamp(integral(weighted, low, std::clamp(kWidestRange / x, low, high)), 0.0, 1.0);
}

double range_quantile(double probability, int means, double freedom) {
    const auto excess = [&](double x) { return range_tail(x, means, freedom) - (1 - probability); };
    std::uintmax_t steps = 100;
    const auto [low, high] = math::tools::bracket_and_solve_root(
        excess, 4.0, 2.0, false, math::tools::eps_tolerance<double>(34), steps);
    return (low + high) / 2;
}

}  // namespace flowisle::analysis
