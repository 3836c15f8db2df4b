// What the queue hands out and brings back. It knows nothing of campaigns or files.
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/islands/transport/communicator.hpp>

namespace flowisle::queue {

/// Trials that take the same resources. A rank runs one lane at a time, since the instruction set
/// holds for its whole process.
struct Lane {
    int ranks = 1;
    int threads = 1;
    std::string simd = "auto";

    friend bool operator==(const Lane&, const Lane&) = default;
};

struct Ticket {
    /// Which trial to run.
    std::int64_t place = 0;
    /// How long it is expected to take.
    double seconds = 0;
};
using Tickets = std::vector<Ticket>;

struct Outcome {
    std::int64_t place = 0;
    TrialRecord trial{};
    /// The cause, if the trial failed.
    std::string failure{};

    auto fields() { return std::tie(place, trial, failure); }
};

struct Work {
    /// The same on every rank.
    std::vector<Lane> lanes;
    /// This rank runs as many trials at once as fit so many CPUs, each in a slot of its own.
    int cpus = 1;
    /// Runs one trial, on the slot's thread. With a group it is collective, and the outcome of
    /// the group's rank 0 counts. It must run the errand about once a millisecond.
    std::function<Outcome(std::int64_t place, int slot, Communicator* group, const Errand&)> run{};

    /// The rest is for rank 0 alone. The trials of each lane, in the order to hand them out.
    std::vector<Tickets> tickets{};
    /// Takes each trial that has run to its end or failed, on the main thread.
    std::function<void(Outcome&)> keep{};
    /// Called whenever the queue is served.
    std::function<void()> tick{};
};

}  // namespace flowisle::queue
