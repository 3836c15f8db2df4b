// The exponential and the logarithm from sums and products alone. A C library's own differ in the
// last digit from one version or CPU to the next, and a beam would turn that into another sequence.
#pragma once

#include <cmath>
#include <numbers>

namespace flowisle::portable {

/// Good to nine digits, for |x| up to 700.
inline double exp(double x) {
    const double twos = std::floor(x * std::numbers::log2e + 0.5);
    const double rest = x - twos * std::numbers::ln2;
    double sum = 1;
    for (int order = 8; order > 0; --order) sum = 1 + sum * (rest * (1.0 / order));
    return std::ldexp(sum, static_cast<int>(twos));
}

/// Good to nine decimals, for a positive x.
inline double log(double x) {
    int twos = 0;
    const double rest = std::frexp(x, &twos) * std::numbers::sqrt2;
    const double ratio = (rest - 1) / (rest + 1);
    double sum = 0;
    for (int order = 11; order > 0; order -= 2) sum = 1.0 / order + sum * (ratio * ratio);
    return 2 * ratio * sum + (twos - 0.5) * std::numbers::ln2;
}

}  // namespace flowisle::portable
