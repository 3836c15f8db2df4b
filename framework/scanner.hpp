// Neighbourhood scans on one thread: the part of a problem that kernels speed up.
#pragma once

#include <flowisle/framework/solution.hpp>

#include <span>

namespace flowisle {

class Problem;

/// The positions first, ..., last - 1.
struct Range {
    int first = 0;
    int last = 0;

    constexpr int size() const { return last - first; }
};

/// What a scan found. Moves order by cost and then by position, which is how every tie is broken.
struct Move {
    Cost cost = Cost::worst();
    /// Where the job comes from; -1 for a job that was not in the sequence.
    int from = -1;
    /// Where the job ends up; -1 if no move was better than the scan's limit.
    int to = -1;

    constexpr bool found() const { return to >= 0; }
    friend constexpr auto operator<=>(const Move&, const Move&) = default;
};

enum class ScanKind { insertion, move, swap };

/// Each scan returns the least move that costs strictly less than `limit`, or else Move{limit}.
/// A kernel may therefore dismiss a move as soon as it cannot beat the limit. A scanner may keep
/// tables between calls, but its answers depend on the arguments alone.
class Scanner {
public:
    explicit Scanner(const Problem& problem) : problem_(problem) {}
    virtual ~Scanner() = default;

    /// The same as Problem::cost.
    virtual Cost cost(Jobs sequence);

    /// The best of `positions` for a job that `partial` lacks.
    virtual Move best_insertion(Jobs partial, Job job, Range positions, Cost limit);

    /// A best position anywhere, with ties broken by what the problem knows, such as idle time.
    /// The default takes the earliest.
    virtual Move least_idle_insertion(Jobs partial, Job job);
    /// Another name for it. Scans calls this one, so a scanner may override either.
    virtual Move snuggest_insertion(Jobs partial, Job job) {
        return least_idle_insertion(partial, job);
    }

    /// The best way to take out one of the jobs at `sources` and put it back anywhere.
    virtual Move best_move(Jobs sequence, Range sources, Cost limit);

    /// The cost of swapping the job at `position` with each of `partners`, which all stand on one
    /// side of it. A cost that is not below `limit` may be given as any other such cost.
    virtual void swap_costs(Jobs sequence, int position, Range partners, Cost limit,
                            std::span<Cost> costs);

    /// How many positions of a scan over `length` jobs are worth handing to another thread; 0 if
    /// the scan is too quick to share.
    virtual int grain(ScanKind kind, int length) const;

private:
    const Problem& problem_;
    Sequence partial_;
    Sequence candidate_;
};

}  // namespace flowisle
