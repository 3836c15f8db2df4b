// CPU time for OpenMP teams that run side by side in one process, which has only one clock for all.
#pragma once

#include <flowisle/framework/clock.hpp>

#include <mutex>

namespace flowisle::queue {

/// Divides the process's CPU time evenly among the trials that are running at each moment.
class CpuMeter {
public:
    /// Each gives a reading; a trial's CPU seconds are the difference between its two.
    double enter() { return read(+1); }
    double leave() { return read(-1); }

private:
    double read(int change) {
        const std::lock_guard lock(mutex_);
        const double used = process_cpu_seconds();
        if (running_ > 0) each_ += (used - used_) / running_;
        used_ = used;
        running_ += change;
        return each_;
    }

    std::mutex mutex_;
    int running_ = 0;
    double used_ = 0;
    double each_ = 0;
};

}  // namespace flowisle::queue
