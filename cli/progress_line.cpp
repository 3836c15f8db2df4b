#include <flowisle/cli/progress_line.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

namespace flowisle::cli {
namespace {

constexpr int kBarWidth = 24;
constexpr double kRedrawInterval = 0.1;
constexpr double kShortestSilence = 2;
constexpr double kLongestSilence = 600;

}  // namespace

ProgressLine::ProgressLine()
    : terminal_(isatty(STDERR_FILENO) != 0),
      next_(terminal_ ? kRedrawInterval : kShortestSilence) {}

ProgressLine::~ProgressLine() {
    if (drawn_) std::fputs("\r\x1b[K", stderr);
}

void ProgressLine::show(double seconds, std::optional<double> share, std::string_view text,
                        bool last) {
    if (!terminal_) {
        next_ = seconds + std::clamp(seconds / 2, kShortestSilence, kLongestSilence);
        fmt::print(stderr, "{}\n", text);
        return;
    }
    next_ = seconds + kRedrawInterval;
    std::string bar;
    if (share) {
        const auto filled = static_cast<int>(std::clamp(*share, 0.0, 1.0) * kBarWidth);
        bar = fmt::format("[{:<{}}] ", std::string(filled, '#'), kBarWidth);
    }
    fmt::print(stderr, "\r{}{}\x1b[K{}", bar, text, last ? "\n" : "");
    drawn_ = !last;
}

}  // namespace flowisle::cli
