#include <flowisle/analysis/page/chart.hpp>

#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/solution.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace flowisle::analysis {
namespace {

constexpr int kLongestName = 40;

// Which axis each column of a row is on.
std::string_view axes_of(Mark mark) {
    switch (mark) {
        case Mark::x_intervals:
            return "xyxx";
        case Mark::boxes:
        case Mark::segments:
            return "xxyy";
        default:
            return "xyyy";
    }
}

std::string power_of_ten(int exponent) {
    static constexpr std::array kRaised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = exponent < 0 ? "10⁻" : "10";
    for (const char digit : std::to_string(std::abs(exponent))) text += kRaised.at(digit - '0');
    return text;
}

std::vector<Tick> linear_ticks(double low, double high) {
    const int exponent = static_cast<int>(std::floor(std::log10((high - low) / 3.5)));
    const double power = std::pow(10.0, exponent);
    const double room = (high - low) / 3.5 / power;
    const double step = power * (room >= 5 ? 5 : room >= 2 ? 2 : 1);
    std::vector<Tick> ticks;
    for (auto k = std::llround(std::ceil(low / step - 1e-9));; ++k) {
        const double at = static_cast<double>(k) * step;
        if (at > high + step * 1e-9) return ticks;
        ticks.push_back({at, fixed(at, std::max(0, -exponent))});
    }
}

std::vector<Tick> log_ticks(double low, double high) {
    const double decades = std::log10(high / low);
    if (decades < 1) return linear_ticks(low, high);
    const bool plain = low > 1e-4 && high < 1e5;
    std::vector<Tick> ticks;
    for (int exponent = static_cast<int>(std::log10(low)) - 1; exponent <= std::log10(high);
         ++exponent) {
        for (const int digit : {1, 2, 5}) {
            const double at = digit * std::pow(10.0, exponent);
            if (at < low || at > high || (digit > 1 && decades > 2.5)) continue;
            const std::string factor = digit > 1 ? std::to_string(digit) + "×" : "";
            ticks.push_back(
                {at, plain ? fixed(at, std::max(0, -exponent)) : factor + power_of_ten(exponent)});
        }
    }
    return ticks;
}

void settle(Axis& axis, char name, const std::vector<Series>& all) {
    std::vector<double> values;
    const auto add = [&](double value) { values.push_back(axis.log ? std::log10(value) : value); };
    for (const Series& series : all) {
        for (const std::vector<double>& row : series.rows) {
            for (std::size_t column = 0; column < row.size(); ++column) {
                if (axes_of(series.mark)[column] == name) add(row[column]);
            }
        }
    }
    if (axis.low) add(*axis.low);
    if (axis.high) add(*axis.high);
    if (values.empty()) values.push_back(0);
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const bool flat = *most - *least <= 1e-11 * std::max(1.0, std::abs(*most));
    const double margin = flat ? std::max(0.5, 1e-6 * std::abs(*most)) : 0.04 * (*most - *least);
    const auto value_at = [&](double place) { return axis.log ? std::pow(10.0, place) : place; };
    if (!axis.low) axis.low = value_at(*least - margin);
    if (!axis.high || flat) axis.high = value_at(*most + margin);

    if (axis.ticks.empty())
        axis.ticks = (axis.log ? log_ticks : linear_ticks)(*axis.low, *axis.high);
    for (Tick& tick : axis.ticks) tick.label = shortened(tick.label, kLongestName);
}

}  // namespace

Axis category_axis(std::string label, const std::vector<std::string>& names, bool flipped) {
    Axis axis{
        .label = std::move(label), .low = -0.6, .high = count_of(names) - 0.4, .flipped = flipped};
    for (int k = 0; k < count_of(names); ++k)
        axis.ticks.push_back({static_cast<double>(k), names[k]});
    return axis;
}

Chart settled(Chart chart) {
    for (Series& series : chart.series) {
        series.label = shortened(series.label, kLongestName);
        std::erase_if(series.rows, [&](const std::vector<double>& row) {
            for (std::size_t column = 0; column < row.size(); ++column) {
                const bool log = (axes_of(series.mark)[column] == 'x' ? chart.x : chart.y).log;
                if (!std::isfinite(row[column]) || (log && row[column] <= 0)) return true;
            }
            return false;
        });
    }
    std::erase_if(chart.series, [](const Series& series) { return series.rows.empty(); });
    settle(chart.x, 'x', chart.series);
    settle(chart.y, 'y', chart.series);
    return chart;
}

}  // namespace flowisle::analysis
