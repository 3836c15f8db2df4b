// The neighbourhood scans that searches call.
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/framework/problem.hpp>

#include <cstdint>
#include <memory>
#include <vector>

namespace flowisle {

/// Swaps (a, b) are tried with a rising and b after it, or with a falling and b before it.
enum class Direction { forward, backward };

/// Runs a problem's scanners, spreads the large scans over OpenMP threads and counts evaluations.
/// The answers and the count are the same on any number of threads. Each scan returns the best
/// move that costs strictly less than `limit`, if there is one.
class Scans {
public:
    explicit Scans(const Problem& problem, int threads = 1);

    const Problem& problem() const { return problem_; }
    int threads() const { return threads_; }

    Cost cost(Jobs sequence);

    /// The best position for a job that `partial` lacks; the earliest wins a tie.
    Move best_insertion(Jobs partial, Job job, Cost limit = Cost::worst());

    /// The same, but the problem breaks ties by its own rule.
    Move least_idle_insertion(Jobs partial, Job job);
    Move snuggest_insertion(Jobs partial, Job job) { return least_idle_insertion(partial, job); }

    /// The best new position for one of the jobs at `sources`; the earliest source wins a tie.
    Move best_move(Jobs sequence, Range sources, Cost limit);

    /// The best move of the first of `blocks` that has one. Threads scan the later blocks ahead, so
    /// pass as many as blocks_at_once() says.
    Move first_move(Jobs sequence, std::span<const Range> blocks, Cost limit);
    int blocks_at_once(int length) const;

    // The scans below can be long, and if the deadline expires they return the best so far.

    /// The best of `jobs` to insert, and where. `from` is its index in `jobs`; the earliest wins.
    Move best_insertion_of_any(Jobs partial, Jobs jobs, Deadline& deadline);

    /// The best new position for the first job of `order` that has one below the limit.
    Move first_mover(Jobs sequence, Jobs order, Cost limit, Deadline& deadline);

    /// The best swap of two jobs; the first in `direction` wins a tie.
    Move best_swap(Jobs sequence, Cost limit, Deadline& deadline,
                   Direction direction = Direction::forward);

    /// The first swap in `direction` that beats the limit.
    Move first_swap(Jobs sequence, Cost limit, Deadline& deadline,
                    Direction direction = Direction::forward);

    /// The moves that were asked for, however early a kernel dismissed them.
    std::int64_t evaluations() const { return evaluations_; }

    /// Counts moves that a search evaluated by its own means.
    void count(std::int64_t evaluations) { evaluations_ += evaluations; }

private:
    template <class Scan>
    Move share(ScanKind kind, int length, Range range, Cost limit, const Scan& scan);

    /// A series of small scans over a sequence of `length` jobs.
    struct Sweep {
        ScanKind kind;
        int length;
        int turns;
        bool take_first;
    };

    struct Swept {
        /// Its `from` is the turn that found it.
        Move move;
        /// The turns that count as taken.
        int turns;
    };

    template <class Turn>
    Swept sweep(Sweep plan, Cost limit, Deadline& deadline, const Turn& turn);
    Move scan_swaps(Jobs sequence, Cost limit, Deadline& deadline, Direction direction,
                    bool take_first);

    const Problem& problem_;
    int threads_;
    std::vector<std::unique_ptr<Scanner>> scanners_;
    std::int64_t evaluations_ = 0;
};

}  // namespace flowisle
