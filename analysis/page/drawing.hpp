// A picture whose layout is settled, in pixels from its top left corner.
#pragma once

#include <flowisle/analysis/page/chart.hpp>

namespace flowisle::analysis {

struct Drawing {
    struct Box {
        double x, y, width, height;
        /// 0xRRGGBB.
        unsigned colour = 0;
        bool hatched = false;
        /// A box that has a tooltip also has an outline, unless it is very thin.
        std::string tooltip{};
    };
    struct VerticalLine {
        double x, top, bottom;
        /// Black and in front of the boxes, instead of faint and behind them.
        bool dashed = false;
    };

    double width = 0;
    double height = 0;
    std::vector<Box> boxes{};
    std::vector<VerticalLine> lines{};
    std::vector<Label> labels{};
};

/// A whole file.
std::string as_svg(const Drawing& drawing);

/// For gnuplot, which also makes a PDF of it, but has no tooltips.
Chart as_chart(const Drawing& drawing, std::string caption);

}  // namespace flowisle::analysis
