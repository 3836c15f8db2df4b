#include <flowisle/analysis/page/gnuplot.hpp>

#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/solution.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace flowisle::analysis {
namespace {

// Okabe and Ito's colours, without their yellow. Seven colours, four dashes and thirteen markers
// repeat at different times, so no two of many series look alike.
constexpr std::array kColours{0x0072B2U, 0xD55E00U, 0x009E73U, 0xE69F00U,
                              0xCC79A7U, 0x56B4E9U, 0x000000U};
constexpr std::array kMarkers{7, 5, 9, 11, 13, 15, 2, 6, 4, 8, 10, 12, 1};

// In pixels, with room for the widest of the usual fonts.
constexpr int kLetter = 8;
constexpr int kLegendRow = 19;

// Inside double quotes gnuplot runs what stands between backticks, but only as it reads the line,
// which is before it reads octal escapes.
std::string gnuplot_string(std::string_view text) {
    std::string out = "\"";
    for (const char letter : well_formed(text)) {
        const bool special = std::string_view("\"'`\\@$").find(letter) != std::string_view::npos;
        out += special ? fmt::format("\\{:03o}", static_cast<int>(letter)) : std::string(1, letter);
    }
    return out + '"';
}

// The label of a tick is a format, as for printf.
std::string tick_list(const Axis& axis) {
    std::vector<std::string> ticks;
    for (const Tick& tick : axis.ticks) {
        std::string label;
        for (const char letter : tick.label) label.append(letter == '%' ? 2 : 1, letter);
        ticks.push_back(fmt::format("{} {:.12g}", gnuplot_string(label), tick.at));
    }
    return fmt::format("({})", fmt::join(ticks, ", "));
}

int widest_tick(const Axis& axis) {
    int letters = 0;
    for (const Tick& tick : axis.ticks) letters = std::max(letters, width_of(tick.label));
    return letters * kLetter;
}

struct Layout {
    bool upright_ticks;
    int left;
    int top;
    int plot_height;
    int width;
    int height;
};

Layout layout_of(const Chart& chart) {
    if (chart.bare) return {false, 0, 0, chart.height, chart.width, chart.height};
    int entries = 0;
    int letters = 0;
    for (const Series& series : chart.series) {
        entries += series.label.empty() ? 0 : 1;
        letters = std::max(letters, width_of(series.label));
    }
    const int tick = widest_tick(chart.x);
    const bool upright = (tick + kLetter) * count_of(chart.x.ticks) > chart.width;
    const int along_x = 40 + (upright ? tick : 16);
    const int right = std::max(entries > 0 ? 70 + letters * kLetter : 16, tick / 2 + 4);
    const int left = std::max(widest_tick(chart.y) + (chart.y.label.empty() ? 18 : 46), tick / 2);
    // Many curves need more room between them.
    const int crowded = entries > 7 ? 440 : 0;
    const int plot_height = std::max(
        {chart.height, crowded, entries * kLegendRow, width_of(chart.y.label) * (kLetter - 1)});
    return {upright,
            left,
            chart.x.flipped ? along_x : 14,
            plot_height,
            left + chart.width + right,
            plot_height + along_x + 14};
}

std::string frame_of(const Chart& chart, const Layout& layout) {
    const auto across = [&](int pixels) { return static_cast<double>(pixels) / layout.width; };
    const auto down = [&](int pixels) { return 1 - static_cast<double>(pixels) / layout.height; };
    const int right = layout.left + chart.width;
    const int bottom = layout.top + layout.plot_height;
    return fmt::format(
        "set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n"
        "set tmargin at screen {:.4f}\nset bmargin at screen {:.4f}\n"
        "set key at screen {:.4f}, {:.4f} left top Left reverse samplen 3\n"
        "set label {} at screen {:.4f}, {:.4f} center\n"
        "set label {} at screen {:.4f}, {:.4f} center rotate by 90\n",
        across(layout.left), across(right), down(layout.top), down(bottom), across(right + 6),
        down(layout.top), gnuplot_string(chart.x.label), across((layout.left + right) / 2),
        down(chart.x.flipped ? 14 : layout.height - 14), gnuplot_string(chart.y.label), across(14),
        down((layout.top + bottom) / 2));
}

std::string axes_of(const Chart& chart, const Layout& layout) {
    const auto& [caption, x, y, series, labels, width, height, bare] = chart;
    const char* const side = x.flipped ? "x2" : "x";
    std::string out;
    if (x.log) out += "set logscale x\nset logscale x2\n";
    if (y.log) out += "set logscale y\n";
    out += fmt::format("set xrange [{:.15g}:{:.15g}]\n", *x.low, *x.high);
    if (x.flipped)
        out += fmt::format("set x2range [{:.15g}:{:.15g}]\nunset xtics\n", *x.low, *x.high);
    out += fmt::format("set yrange [{:.15g}:{:.15g}]\n", *(y.flipped ? y.high : y.low),
                       *(y.flipped ? y.low : y.high));
    out += fmt::format("set {}tics out nomirror scale 0.5 {}{}\n", side,
                       layout.upright_ticks ? "rotate by 90 right " : "", tick_list(x));
    out += fmt::format("set ytics out nomirror scale 0.5 {}\n", tick_list(y));
    return out +
           fmt::format(
               "set border {} back\nset grid {}tics ytics back lt 1 lw 0.6 lc rgb '#e4e4e4'\n",
               x.flipped ? 6 : 3, side);
}

std::string style_of(const Series& series, int bands) {
    const int style = std::max(series.style, 0);
    const unsigned colour =
        series.colour.value_or(series.style == kBlack        ? 0
                               : series.style == kGreyDashed ? 0x777777
                                                             : kColours[style % kColours.size()]);
    const int dashes = series.style == kGreyDashed ? 2 : 1 + style / count_of(kColours) % 4;
    const std::string paint = fmt::format("lc rgb '#{:06x}'", colour);
    const std::string solid = fmt::format("{} lw {}", paint, series.line_width);
    const std::string line = fmt::format("{} dt {}", solid, dashes);
    const std::string marker = fmt::format(" pt {} ps 0.7", kMarkers[style % kMarkers.size()]);
    switch (series.mark) {
        case Mark::line:
            return "1:2 with lines " + line;
        case Mark::steps:
            return "1:2 with steps " + line;
        case Mark::points:
            return "1:2 with points " + paint + marker;
        case Mark::curve:
            // Different intervals keep the markers of equal curves apart.
            return fmt::format("1:2 with linespoints {}{} pi {}", line, marker,
                               count_of(series.rows) > 30 ? 13 + style % 7 : 1);
        case Mark::band:
            return fmt::format("1:2:3 with filledcurves {} fs transparent solid {} noborder", paint,
                               bands > 6 ? 0.06 : 0.16);
        case Mark::intervals:
            return "1:2:3:4 with yerrorbars " + solid + marker;
        case Mark::x_intervals:
            return "1:2:3:4 with xerrorbars " + solid + marker;
        case Mark::boxes:
            return "1:3:1:2:3:4 with boxxyerror " + solid +
                   (series.line_width > 0 ? " fs solid 1 border rgb '#333333'"
                                          : " fs solid 1 noborder");
        case Mark::segments:
            return "1:3:($2-$1):($4-$3) with vectors nohead " + line;
    }
    return "";
}

}  // namespace

std::string gnuplot_script(const Chart& chart, const std::string& name) {
    const Layout layout = layout_of(chart);
    std::string out = fmt::format("# To draw this again, run in its folder: gnuplot {}.gp\n", name);
    out += "set encoding utf8\n" + frame_of(chart, layout) + axes_of(chart, layout);
    if (chart.bare) out += "unset label\nunset border\nunset tics\nunset grid\n";
    for (const auto& [x, y, text, side, size] : chart.labels) {
        out += fmt::format("set label {} at {:.12g}, {:.12g} {} front font ',{}'\n",
                           gnuplot_string(text), x, y,
                           side < 0   ? "right"
                           : side > 0 ? "left"
                                      : "center",
                           size);
    }
    out += fmt::format(
        "\nset terminal svg size {}, {} noenhanced font 'sans-serif,12' background '#ffffff'\n"
        "set output '{}.svg'\nplot",
        layout.width, layout.height, name);
    const auto bands = std::ranges::count_if(
        chart.series, [](const Series& one) { return one.mark == Mark::band; });
    for (int index = 0; index < count_of(chart.series); ++index) {
        const Series& series = chart.series[index];
        out +=
            fmt::format("{} \\\n    '{}.dat' index {} using {} {}", index > 0 ? "," : "", name,
                        index, style_of(series, static_cast<int>(bands)),
                        series.label.empty() ? "notitle" : "title " + gnuplot_string(series.label));
    }
    return out + fmt::format(
                     "\nunset output\n\n"
                     "set terminal pdfcairo size {:.3f}, {:.3f} noenhanced font 'sans-serif,12' "
                     "linewidth 0.85 pointscale 0.9\nset output '{}.pdf'\nreplot\nunset output\n",
                     layout.width / 108.0, layout.height / 108.0, name);
}

std::string gnuplot_data(const Chart& chart) {
    // In the order of Mark.
    static constexpr std::array kColumns{"x y",
                                         "x y",
                                         "x y",
                                         "x y",
                                         "x low high",
                                         "x y low high",
                                         "x y left right",
                                         "left right bottom top",
                                         "x1 x2 y1 y2"};
    std::string out = fmt::format("# {}\n# x: {}\n# y: {}\n", well_formed(chart.caption),
                                  well_formed(chart.x.label), well_formed(chart.y.label));
    for (int index = 0; index < count_of(chart.series); ++index) {
        const Series& series = chart.series[index];
        out += fmt::format("{}# index {} ({}) {}\n", index > 0 ? "\n\n" : "", index,
                           kColumns.at(static_cast<std::size_t>(series.mark)), series.label);
        for (const auto& row : series.rows) out += fmt::format("{:.12g}\n", fmt::join(row, " "));
    }
    return out;
}

}  // namespace flowisle::analysis
