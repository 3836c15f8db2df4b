// A figure as data. gnuplot.hpp draws it, and page.hpp puts it on a page.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace flowisle::analysis {

struct Tick {
    double at = 0;
    std::string label;
};

struct Axis {
    /// With its unit.
    std::string label;
    bool log = false;
    /// By default, a little beyond the data.
    std::optional<double> low{};
    std::optional<double> high{};
    /// By default, round numbers.
    std::vector<Tick> ticks{};
    /// A vertical axis runs downwards; a horizontal one stands above the plot.
    bool flipped = false;
};

/// An axis of names, which stand at 0, 1, 2, ...
Axis category_axis(std::string label, const std::vector<std::string>& names, bool flipped = false);

/// How a series is drawn, and what each of its rows holds.
enum class Mark {
    line,         ///< x, y
    curve,        ///< x, y: a line of many points, with a marker now and then
    steps,        ///< x, y
    points,       ///< x, y
    band,         ///< x, low, high
    intervals,    ///< x, y, low, high: a marker with a vertical bar
    x_intervals,  ///< x, y, low, high: a marker with a horizontal bar
    boxes,        ///< left, right, bottom, top
    segments      ///< x1, x2, y1, y2
};

/// Styles from 0 up differ in colour, dashes and marker, and suit colour-blind readers.
inline constexpr int kBlack = -1;
inline constexpr int kGreyDashed = -2;

struct Series {
    Mark mark = Mark::line;
    /// Its entry in the legend; empty for none.
    std::string label{};
    int style = 0;
    /// A row is left out if it is not finite, or not positive on a logarithmic axis.
    std::vector<std::vector<double>> rows{};
    /// 0xRRGGBB, instead of the style's.
    std::optional<unsigned> colour{};
    double line_width = 1.6;
};

/// Text at the height of a point.
struct Label {
    double x = 0;
    double y = 0;
    std::string text;
    /// It stands to the left of the point (-1), on it (0) or to its right (1).
    int side = 0;
    int size = 9;
};

/// Margins grow around the plot to fit the legend and the ticks, so nothing is clipped.
struct Chart {
    std::string caption;
    Axis x;
    Axis y;
    std::vector<Series> series{};
    std::vector<Label> labels{};
    /// Of the plot itself, in pixels.
    int width = 560;
    int height = 300;
    /// Without margins, axes or legend.
    bool bare = false;
};

/// The chart without the rows and series that cannot be drawn, and with all ends and ticks set.
Chart settled(Chart chart);

}  // namespace flowisle::analysis
