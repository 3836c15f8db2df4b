// How wide a beam can afford to be.
#pragma once

#include <algorithm>

namespace flowisle {

/// Learns from the levels so far how long a unit of work takes. A node's work is its columns, and
/// a fixed part for choosing and building it.
class Pace {
public:
    /// That part, in columns.
    explicit Pace(int fixed_work) : fixed_work_(fixed_work) {}

    double node_work(int columns) const { return columns + fixed_work_; }

    /// The work of one node on each of the levels that remain, if `open` of the `columns` are open.
    double descent_work(int open, int columns) const {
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
    static constexpr double kMemory = 0.85;

    int fixed_work_;
    double work_ = 0;
    double seconds_ = 0;
};

}  // namespace flowisle
