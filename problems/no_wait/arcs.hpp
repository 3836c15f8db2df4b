// The no-wait flowshop as an asymmetric travelling salesman problem with ready times (Bianco,
// Dell'Olmo and Giordani, 1999).
#pragma once

#include <flowisle/problems/instance.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace flowisle {

/// The least time from the start of `from` to the start of `to`, if `to` comes next and never
/// waits between machines.
Time start_delay(const Instance& instance, Job from, Job to);

/// The complete graph on the jobs and a depot, where every tour begins and ends. An arc between
/// jobs is their start delay, an arc into the depot is the job's total time, and an arc out of it
/// is 0. The instance must outlive the graph.
class Arcs {
public:
    using Cell = std::int32_t;
    /// Leaves room to add a few cells.
    static constexpr Cell kLargestCell = 1 << 29;

    explicit Arcs(const Instance& instance);

    int nodes() const { return depot_ + 1; }
    /// Numbered after the last job.
    Job depot() const { return depot_; }

    Time operator()(Job from, Job to) const {
        if (!tabulated()) [[unlikely]] {
            return compute(from, to);
        }
        return table_[static_cast<std::size_t>(from) * nodes() + to];
    }

    /// No arc is longer than this.
    Time longest() const { return longest_; }

    Time release(Job node) const { return release_[node]; }
    /// Whether the jobs' release dates differ. If not, no job but the first ever waits for its
    /// release, and the shortest tour is the best.
    bool staggered() const { return staggered_; }

    /// When `to` starts, if it follows a `from` that started at `start`.
    Time next_start(Job from, Time start, Job to) const {
        return std::max(start + (*this)(from, to), release(to));
    }

    /// By one pass over a complete or partial sequence.
    Time makespan(Jobs sequence) const;

    /// False if a table would take seconds to fill, or its cells would overflow. Each arc then
    /// costs a pass over the machines.
    bool tabulated() const { return !table_.empty(); }
    int work_per_arc() const { return tabulated() ? 1 : instance_.machines; }
    /// The table's arcs out of a node, by their heads.
    std::span<const Cell> leaving(Job from) const { return row(table_.data(), from); }
    /// The table's arcs into a node, by their tails. They come from a transposed table, which
    /// is filled as it is needed.
    std::span<const Cell> entering(Job to) const;

private:
    Time compute(Job from, Job to) const;
    std::span<const Cell> row(const Cell* table, Job node) const {
        return {table + static_cast<std::size_t>(node) * nodes(),
                static_cast<std::size_t>(nodes())};
    }

    const Instance& instance_;
    Job depot_;
    Time longest_;
    std::vector<Time> release_;
    bool staggered_;
    std::vector<Cell> table_;
    /// A band of its rows is untouched, and so takes no memory, until one of them is asked for.
    std::unique_ptr<Cell[]> transposed_;
    mutable std::vector<std::once_flag> transposed_bands_;
};

}  // namespace flowisle
