// How the temperature of an annealing falls.
#pragma once

#include <cstdint>
#include <optional>

namespace flowisle {

/// Falls in a straight line from full heat to almost none, and then starts again.
class Cooling {
public:
    /// Each cooling takes `sweeps` steps.
    static Cooling over_sweeps(std::int64_t sweeps) { return {sweeps, 1, std::nullopt}; }

    /// One cooling over the time that is left. If that has no end, each cooling takes twice as
    /// many steps as the one before, so that some fair share of any budget goes to a whole one.
    static Cooling over_time(std::optional<double> seconds) { return {16, 2, seconds}; }

    /// The share of the full heat for the next step.
    double next(std::optional<double> seconds_left) {
        double left = 0;
        if (seconds_ && seconds_left) {
            left = *seconds_ > 0 ? *seconds_left / *seconds_ : 0;
        } else {
            if (done_ == sweeps_) {
                done_ = 0;
                sweeps_ *= growth_;
            }
            left = 1 - static_cast<double>(++done_) / static_cast<double>(sweeps_);
        }
        return kLeastHeat + (1 - kLeastHeat) * left;
    }

private:
    static constexpr double kLeastHeat = 0.02;

    Cooling(std::int64_t sweeps, int growth, std::optional<double> seconds)
        : sweeps_(sweeps), growth_(growth), seconds_(seconds) {}

    std::int64_t sweeps_;
    int growth_;
    std::optional<double> seconds_;
    std::int64_t done_ = 0;
};

}  // namespace flowisle
