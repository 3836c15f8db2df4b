// What the slots of one rank share: the trials that it has been given, and those that have ended.
#pragma once

#include <flowisle/jobs/queue/dispatcher.hpp>

#include <condition_variable>
#include <mutex>

namespace flowisle::queue {

/// For one lane. Safe from any thread.
class Stock {
public:
    Stock(int lane, int slots) : lane_(lane), slots_(slots) {}

    /// The next trial, if one is at hand and no stop is requested.
    std::optional<Ticket> try_take();
    /// The same, but it waits until there is one or closed() is true.
    std::optional<Ticket> take();

    /// Ends a trial that was taken. One that was cut short has no outcome.
    void give_back(std::optional<Outcome> outcome, double seconds);

    /// Whether no slot will get another trial.
    bool closed() const;
    /// Whether besides no trial is running and no answer is awaited.
    bool finished() const;

    /// What to ask of rank 0 now, which may be nothing. A request is open until add() is called.
    Request next_request();
    bool awaits_grant() const;
    void add(const Grant& grant);

    std::vector<Outcome> take_outcomes();

private:
    std::optional<Ticket> pop();
    bool is_closed() const;

    int lane_;
    int slots_;
    mutable std::mutex mutex_;
    std::condition_variable stocked_;
    std::deque<Ticket> tickets_;
    std::vector<Outcome> outcomes_;
    int running_ = 0;
    /// A moving mean of how long trials take.
    std::optional<double> usual_seconds_;
    std::optional<Request> open_;
    bool refused_ahead_ = false;
    bool exhausted_ = false;
};

}  // namespace flowisle::queue
