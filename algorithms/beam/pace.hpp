// How wide a beam can afford to be.
#pragma once

#include <algorithm>

namespace flowisle {

/// Learns from the levels so far how long a unit of work takes. A node's work is its columns, and
/// a fixed part for choosing and building it.
class Pace {
public:
    static double node_work(int columns) { return columns + kFixedWork; }

    /// The work of one node on each of the levels that remain, if `open` of the `columns` are open.
    static double descent_work(int open, int columns) {
        return open * node_work(columns - open / 2);
    }

    void observe(double work, double seconds) {
        work_ = kMemory * work_ + work;
        seconds_ = kMemory * seconds_ + seconds;
    }

    bool known() const { return seconds_ > 0; }

    /// The width at which `work` for each node takes `seconds`, from 1 to `most`.
    int width(double work, double seconds, int most) const {
        const double affordable = known() ? seconds * work_ / (seconds_ * work) : 1;
        return static_cast<int>(std::clamp<double>(affordable, 1, most));
    }

private:
    static constexpr int kFixedWork = 64;
    static constexpr double kMemory = 0.85;

    double work_ = 0;
    double seconds_ = 0;
};

}  // namespace flowisle
