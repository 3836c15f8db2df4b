// Where one thread's time goes.
#pragma once

#include <flowisle/framework/clock.hpp>

#include <array>
#include <utility>

namespace flowisle::islands {

enum class Activity { search, communication, idle };

/// Every moment counts for exactly one activity; for idling, unless a Timer says otherwise.
class TimeSheet {
public:
    explicit TimeSheet(double start) : since_(start) {}

    /// Counts its lifetime for an activity, less that of any Timer within it.
    class Timer {
    public:
        Timer(TimeSheet& sheet, Activity activity)
            : sheet_(sheet), outer_(sheet.turn_to(activity)) {}
        Timer(const Timer&) = delete;
        Timer& operator=(const Timer&) = delete;
        ~Timer() { sheet_.turn_to(outer_); }

    private:
        TimeSheet& sheet_;
        Activity outer_;
    };

    /// Of the timers that have ended.
    double seconds(Activity activity) const { return seconds_[static_cast<int>(activity)]; }

private:
    Activity turn_to(Activity activity) {
        const double time = now();
        seconds_[static_cast<int>(current_)] += time - std::exchange(since_, time);
        return std::exchange(current_, activity);
    }

    std::array<double, 3> seconds_{};
    Activity current_ = Activity::idle;
    double since_;
};

}  // namespace flowisle::islands
