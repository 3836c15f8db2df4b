// Progress on standard error: a bar on a terminal, and in a log a plain line, less and less often.
#pragma once

#include <optional>
#include <string_view>

namespace flowisle::cli {

class ProgressLine {
public:
    ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    /// Wipes a bar that is still on the terminal.
    ~ProgressLine();

    /// Whether it is time to show something, `seconds` into the work.
    bool due(double seconds) const { return seconds >= next_; }

    /// `share` is the part of the work that is done, if that is known. The last line stays.
    void show(double seconds, std::optional<double> share, std::string_view text,
              bool last = false);

private:
    bool terminal_;
    double next_;
    bool drawn_ = false;
};

}  // namespace flowisle::cli
