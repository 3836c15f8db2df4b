// What the queue hands out and brings back. It knows nothing of campaigns or files.
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/transport/communicator.hpp>

namespace flowisle::queue {

/// Trials that take the same resources. A rank runs one resource class at a time, since the
/// instruction set holds for its whole process.
struct ResourceClass {
    int ranks = 1;
    int threads = 1;
    std::string simd = "auto";

    friend bool operator==(const ResourceClass&, const ResourceClass&) = default;
};

struct PendingTrial {
    /// Which trial to run.
    std::int64_t place = 0;
    /// How long it is expected to take.
    double seconds = 0;
};
using PendingTrials = std::vector<PendingTrial>;

struct Outcome {
    std::int64_t place = 0;
    TrialRecord trial{};
    /// The cause, if the trial failed.
    std::string failure{};

    auto fields() { return std::tie(place, trial, failure); }
};

struct Work {
    /// The same on every rank.
    std::vector<ResourceClass> classes;
    /// This rank runs as many trials at once as fit so many CPUs, each in a slot of its own.
    int cpus = 1;
    /// Runs one trial, on the slot's thread. With a group it is collective, and the outcome of
    /// the group's rank 0 counts. It must run the poll about once a millisecond.
    std::function<Outcome(std::int64_t place, int slot, Communicator* group, const Poll&)> run{};

    /// The rest is for rank 0 alone. The trials of each resource class, in the order to hand them
    /// out.
    std::vector<PendingTrials> pending{};
    /// Takes each trial that has run to its end or failed, on the main thread.
    std::function<void(Outcome&)> keep{};
    /// Called whenever the queue is served.
    std::function<void()> tick{};
};

}  // namespace flowisle::queue
