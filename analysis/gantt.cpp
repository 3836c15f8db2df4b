#include <flowisle/analysis/gantt.hpp>

#include <flowisle/analysis/gantt_bars.hpp>
#include <flowisle/analysis/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace flowisle::analysis {
namespace {

using Kind = GanttBar::Kind;

// In pixels.
constexpr double kTop = 44;
constexpr double kRow = 28;
constexpr double kBar = 22;
constexpr double kLetter = 7.5;
constexpr double kRightMargin = 50;

constexpr int kLongestName = 24;

constexpr std::string_view kDefinitions =
    R"svg(<defs><pattern id="down" width="5" height="5" patternUnits="userSpaceOnUse" )svg"
    R"svg(patternTransform="rotate(45)"><rect width="5" height="5" fill="#fff"/>)svg"
    R"svg(<rect width="2.5" height="5" fill="#882255"/></pattern></defs>)svg";

struct Frame {
    double left;
    double width;
    double bottom;
    Time horizon;

    double x(Time time) const {
        const Time shown = std::clamp<Time>(time, 0, horizon);
        return left + width * static_cast<double>(shown) / static_cast<double>(horizon);
    }
};

std::string text_at(double x, double y, std::string_view anchor, std::string_view text,
                    std::string_view more = "") {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y,
                       anchor, more, html_text(text));
}

std::string box(const GanttBar& bar, double x, double y, double width, std::string_view tip) {
    const double inset = bar.kind == Kind::setup ? kBar / 4 : 0;
    const std::string fill =
        bar.kind == Kind::downtime ? "url(#down)" : fmt::format("#{:06x}", bar.colour);
    std::string out = fmt::format(
        "<rect x=\"{:.2f}\" y=\"{}\" width=\"{:.2f}\" height=\"{}\" fill=\"{}\"{}>"
        "<title>{}</title></rect>\n",
        x, y + inset, width, kBar - 2 * inset, fill,
        width > 3 ? R"( stroke="#333" stroke-width=".4")" : "", html_text(tip));
    if (bar.moved) {
        out += fmt::format("<rect x=\"{:.2f}\" y=\"{}\" width=\"{:.2f}\" height=\"3\"/>\n", x,
                           y + kBar - 3, width);
    }
    return out;
}

std::string tooltip(const Instance& instance, const GanttBar& bar) {
    std::string what = "breakdown";
    if (bar.kind != Kind::downtime) {
        what = bar.kind == Kind::setup ? "setup for job "
               : bar.kind == Kind::job ? "job "
                                       : "new job ";
        what += shortened(instance.job_label(bar.job), 80);
    }
    if (bar.jobs > 1) what += fmt::format(" and {} more", bar.jobs - 1);
    return fmt::format("{}: {} to {}{}", what, instance.format(bar.start), instance.format(bar.end),
                       bar.moved ? ", moved" : "");
}

// Where a bar's label goes: the longer side of each breakdown that covers a part of it.
std::pair<Time, Time> uncovered(const GanttBar& bar, const std::vector<Downtime>& downtime) {
    Time start = bar.start;
    Time end = bar.end;
    for (const Downtime& down : downtime) {
        if (down.machine != bar.machine || down.end <= start || down.start >= end) continue;
        if (down.start - start > end - down.end) {
            end = down.start;
        } else {
            start = down.end;
        }
    }
    return {start, end};
}

std::string draw_bar(const Instance& instance, const Schedule& schedule, const Frame& frame,
                     const GanttBar& bar) {
    const double x = frame.x(bar.start);
    const double y = kTop + bar.machine * kRow + (kRow - kBar) / 2;
    std::string out = box(bar, x, y, frame.x(bar.end) - x, tooltip(instance, bar));
    if (bar.kind == Kind::setup || bar.jobs != 1) return out;
    const auto [start, end] = uncovered(bar, schedule.downtime);
    const double width = frame.x(end) - frame.x(start);
    std::string label = instance.job_label(bar.job);
    const int room = static_cast<int>((width - 1) / (kLetter - 1));
    if (room >= 5) label = shortened(label, room);
    if (width_of(label) > room) return out;
    return out + text_at(frame.x(start) + width / 2, y + 14.5, "middle", label,
                         R"( font-size="10" pointer-events="none")");
}

// The least of 1, 2, 5, 10, 20, ... that leaves room for the label of every tick.
Time tick_step(const Instance& instance, const Frame& frame) {
    const double label = std::max(80.0, kLetter * (width_of(instance.format(frame.horizon)) + 4));
    for (Time power = 1;; power *= 10) {
        for (const Time step : {power, 2 * power, 5 * power}) {
            if (frame.x(step) - frame.left >= label) return step;
        }
    }
}

std::string draw_axes(const Instance& instance, const Frame& frame) {
    std::string out;
    const Time step = tick_step(instance, frame);
    for (Time tick = 0; tick <= frame.horizon; tick += step) {
        out += fmt::format("<path d=\"M{:.1f} {}V{}\" stroke=\"#ddd\"/>\n", frame.x(tick), kTop,
                           frame.bottom + 4);
        out += text_at(frame.x(tick), frame.bottom + 17, "middle", instance.format(tick));
    }
    out += text_at(frame.left + frame.width / 2, frame.bottom + 35, "middle",
                   "time (in the instance's units)");
    out += text_at(frame.left - 8, kTop - 3, "end", "machine", R"( fill="#555")");
    for (int machine = 0; machine < instance.machines; ++machine) {
        out += text_at(frame.left - 8, kTop + (machine + 0.5) * kRow + 4, "end",
                       shortened(instance.machine_label(machine), kLongestName));
    }
    return out;
}

std::string draw_due_date(const Instance& instance, const Frame& frame, Time due) {
    const double x = frame.x(due);
    const bool early = due < frame.horizon / 2;
    return fmt::format("<path d=\"M{:.1f} {}V{}\" stroke=\"#000\" stroke-dasharray=\"5 3\"/>\n", x,
                       kTop - 12, frame.bottom) +
           text_at(early ? x + 4 : x - 4, kTop - 3, early ? "start" : "end",
                   "old jobs due at " + instance.format(due));
}

// Empty for a chart of nothing but jobs.
std::string draw_legend(const std::vector<GanttBar>& bars, const Frame& frame) {
    std::string out;
    double x = frame.left;
    const auto entry = [&](GanttBar sample, std::string_view name) {
        out += box(sample, x, frame.bottom + 44, 26, name);
        out += text_at(x + 32, frame.bottom + 59, "start", name);
        x += 56 + kLetter * width_of(name);
    };
    const auto entry_if_any = [&](Kind kind, std::string_view name) {
        const auto found = std::find_if(bars.begin(), bars.end(),
                                        [&](const GanttBar& bar) { return bar.kind == kind; });
        if (found != bars.end()) entry({.kind = kind, .colour = found->colour}, name);
    };
    entry_if_any(Kind::new_job, "new job");
    if (!out.empty()) entry_if_any(Kind::job, "old job");
    entry_if_any(Kind::setup, "setup");
    entry_if_any(Kind::downtime, "breakdown");
    if (std::any_of(bars.begin(), bars.end(), [](const GanttBar& bar) { return bar.moved; })) {
        entry({.moved = true, .colour = 0xFFFFFF}, "moved by rescheduling");
    }
    return out;
}

}  // namespace

std::string gantt_svg(const Instance& instance, const Schedule& schedule, std::string_view title) {
    int longest = width_of("machine");
    for (const std::string& name : instance.machine_names) {
        longest = std::clamp(width_of(name), longest, kLongestName);
    }
    const Frame frame{.left = 20 + kLetter * longest,
                      .width = std::clamp(30.0 * count_of(schedule.sequence), 900.0, 1800.0),
                      .bottom = kTop + instance.machines * kRow,
                      .horizon = horizon_of(schedule)};
    const std::vector<GanttBar> bars = gantt_bars(instance, schedule);
    const std::string legend = draw_legend(bars, frame);

    std::string out = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"sans-serif\" font-size=\"12\">\n{2}\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        frame.left + frame.width + kRightMargin, frame.bottom + (legend.empty() ? 46 : 76),
        kDefinitions);
    out += text_at(frame.left, 22, "start", shortened(title, 100), R"( font-size="15")");
    out += draw_axes(instance, frame);
    for (const GanttBar& bar : bars) out += draw_bar(instance, schedule, frame, bar);
    const auto due = instance.common_due;
    if (due && *due <= frame.horizon && !instance.old_jobs.empty() && !schedule.new_jobs.empty()) {
        out += draw_due_date(instance, frame, *due);
    }
    return out + legend + "</svg>\n";
}

}  // namespace flowisle::analysis
