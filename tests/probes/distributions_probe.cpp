// Prints tails and quantiles for SciPy to judge: distributions_probe NAME X A B [NAME X A B]...
#include <flowisle/analysis/statistics/distributions.hpp>

#include <fmt/format.h>

#include <stdexcept>
#include <string>

namespace {

double value_of(const std::string& name, double x, double a, double b) {
    using namespace flowisle::analysis;
    if (name == "normal_tail") return normal_tail(x);
    if (name == "chi_squared_tail") return chi_squared_tail(x, a);
    if (name == "f_tail") return f_tail(x, a, b);
    if (name == "student_quantile") return student_quantile(x, a);
    if (name == "range_tail") return range_tail(x, static_cast<int>(a), b);
    if (name == "range_quantile") return range_quantile(x, static_cast<int>(a), b);
    throw std::invalid_argument(name);
}

}  // namespace

int main(int count, char** words) {
    for (int k = 1; k + 3 < count; k += 4) {
        fmt::print("{}\n", value_of(words[k], std::stod(words[k + 1]), std::stod(words[k + 2]),
                                    std::stod(words[k + 3])));
    }
}
