// When each operation of a sequence runs.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <vector>

namespace flowisle {

struct Operation {
    Time start = 0;
    Time end = 0;
    /// The length of the setup that ends at `start`.
    Time setup = 0;
    /// Whether rescheduling changed its start.
    bool moved = false;
};

struct Downtime {
    int machine = 0;
    Time start = 0;
    Time end = 0;
};

struct Schedule {
    Sequence sequence;
    /// Indexed [job][machine].
    std::vector<std::vector<Operation>> operations;
    /// Breakdowns, through which an operation pauses.
    std::vector<Downtime> downtime;
    /// Jobs that came after the others were planned.
    std::vector<Job> new_jobs;
};

/// The classic flowshop timetable, in which every operation starts as early as it can.
Schedule earliest_schedule(const Instance& instance, Jobs sequence);

/// Appends a job to a classic flowshop whose machines are free from `front`, and returns when the
/// job is complete. An operation of length zero still waits its turn.
inline Time append_job(std::span<Time> front, std::span<const Time> times) {
    Time end = 0;
    for (std::size_t machine = 0; machine < front.size(); ++machine) {
        front[machine] = end = (end > front[machine] ? end : front[machine]) + times[machine];
    }
    return end;
}

}  // namespace flowisle
