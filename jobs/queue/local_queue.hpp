// What the slots of one rank share: the trials that it has been given, and those that have ended.
#pragma once

#include <flowisle/framework/interrupt.hpp>
#include <flowisle/jobs/queue/dispatcher.hpp>

#include <atomic>
#include <condition_variable>
#include <mutex>

namespace flowisle::queue {

/// For one resource class. Safe from any thread.
class LocalQueue {
public:
    LocalQueue(int resource_class, int slots) : class_(resource_class), slots_(slots) {}

    /// The next trial, if one is at hand and no stop is requested.
    std::optional<PendingTrial> try_take();
    /// The same, but it waits until there is one or closed() is true.
    std::optional<PendingTrial> take();

    /// Ends a trial that was taken. One that was cut short has no outcome.
    void give_back(std::optional<Outcome> outcome, double seconds);

    /// Ends this queue's trials, as a stop request would end all of the process's.
    void abort() { aborted_ = true; }
    bool stopped() const { return aborted_ || stop_requested(); }

    /// Whether no slot will get another trial.
    bool closed() const;
    /// Whether besides no trial is running and no answer is awaited.
    bool finished() const;

    /// What to ask of rank 0 now, which may be nothing. A request is open until add() is called.
    Request next_request();
    bool awaits_assignment() const;
    void add(const Assignment& assignment);

    std::vector<Outcome> take_outcomes();

private:
    std::optional<PendingTrial> pop();
    bool is_closed() const;

    int class_;
    int slots_;
    mutable std::mutex mutex_;
    std::condition_variable filled_;
    std::deque<PendingTrial> pending_;
    std::vector<Outcome> outcomes_;
    int running_ = 0;
    /// A moving mean of how long trials take.
    std::optional<double> usual_seconds_;
    std::optional<Request> open_;
    bool refused_ahead_ = false;
    bool exhausted_ = false;
    std::atomic<bool> aborted_ = false;
};

}  // namespace flowisle::queue
