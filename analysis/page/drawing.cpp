#include <flowisle/analysis/page/drawing.hpp>

#include <flowisle/analysis/text.hpp>

#include <fmt/format.h>

#include <map>

namespace flowisle::analysis {
namespace {

constexpr std::string_view kHatching =
    R"svg(<defs><pattern id="down" width="5" height="5" patternUnits="userSpaceOnUse" )svg"
    R"svg(patternTransform="rotate(45)"><rect width="5" height="5" fill="#fff"/>)svg"
    R"svg(<rect width="2.5" height="5" fill="#882255"/></pattern></defs>)svg";

bool outlined(const Drawing::Box& box) { return box.width > 3 && !box.tooltip.empty(); }

}  // namespace

std::string as_svg(const Drawing& drawing) {
    std::string out = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"sans-serif\">\n{2}\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        drawing.width, drawing.height, kHatching);
    std::string in_front;
    for (const auto& [x, top, bottom, dashed] : drawing.lines) {
        (dashed ? in_front : out) +=
            fmt::format("<path d=\"M{:.1f} {}V{}\" stroke=\"{}\"/>\n", x, top, bottom,
                        dashed ? "#000\" stroke-dasharray=\"5 3" : "#ddd");
    }
    for (const Drawing::Box& box : drawing.boxes) {
        out += fmt::format(
            "<rect x=\"{:.2f}\" y=\"{}\" width=\"{:.2f}\" height=\"{}\" fill=\"{}\"{}>{}</rect>\n",
            box.x, box.y, box.width, box.height,
            box.hatched ? "url(#down)" : fmt::format("#{:06x}", box.colour),
            outlined(box) ? R"( stroke="#333" stroke-width=".4")" : "",
            box.tooltip.empty() ? "" : "<title>" + html_text(box.tooltip) + "</title>");
    }
    out += in_front + "<g pointer-events=\"none\">\n";
    for (const auto& [x, y, text, side, size] : drawing.labels) {
        out += fmt::format(
            "<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" font-size=\"{}\">{}</text>\n", x,
            y + 0.35 * size,
            side < 0   ? "end"
            : side > 0 ? "start"
                       : "middle",
            size, html_text(text));
    }
    return out + "</g>\n</svg>\n";
}

Chart as_chart(const Drawing& drawing, std::string caption) {
    Chart chart{.caption = std::move(caption),
                .x = {.label = "pixels", .low = 0, .high = drawing.width},
                .y = {.label = "pixels", .low = 0, .high = drawing.height, .flipped = true},
                .labels = drawing.labels,
                .width = static_cast<int>(drawing.width),
                .height = static_cast<int>(drawing.height),
                .bare = true};
    // By layer, colour and outline.
    std::map<std::tuple<int, unsigned, bool>, Series> series;
    for (const auto& [x, top, bottom, dashed] : drawing.lines) {
        const Series style{.mark = Mark::segments,
                           .style = dashed ? kGreyDashed : kBlack,
                           .colour = dashed ? 0 : 0xDDDDDD,
                           .line_width = 1};
        series.try_emplace({dashed ? 3 : 0, 0, false}, style)
            .first->second.rows.push_back({x, x, top, bottom});
    }
    for (const Drawing::Box& box : drawing.boxes) {
        const Series style{
            .mark = Mark::boxes, .colour = box.colour, .line_width = outlined(box) ? 0.4 : 0};
        series
            .try_emplace({box.hatched || box.tooltip.empty() ? 2 : 1, box.colour, outlined(box)},
                         style)
            .first->second.rows.push_back({box.x, box.x + box.width, box.y, box.y + box.height});
    }
    for (auto& [key, one] : series) chart.series.push_back(std::move(one));
    return chart;
}

}  // namespace flowisle::analysis
