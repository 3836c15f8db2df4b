// Recursive Arc Insertion (RAI), the local search of França, Tin and Buriol.
#pragma once

#include <flowisle/algorithms/memetic/crossovers.hpp>
#include <flowisle/algorithms/no_wait/cut_finder.hpp>
#include <flowisle/algorithms/no_wait/worklist.hpp>
#include <flowisle/framework/scans.hpp>
#include <flowisle/problems/no_wait/tour.hpp>

namespace flowisle {

/// How the makespan after a move is found. The search is the same either way; the full pass is the
/// paper's, and is kept as a yardstick.
enum class Judge { segments, full_pass };

/// Joins each critical job to a predecessor and a successor from 2 to 6 places away. The jobs in
/// between go wherever the paper's distances rate best; if the makespan falls, the move stands and
/// its other ends become critical.
class ArcInsertion {
public:
    ArcInsertion(const Arcs& arcs, Judge judge);
    ArcInsertion(const ArcInsertion&) = delete;
    ArcInsertion& operator=(const ArcInsertion&) = delete;

    /// Counts every place that it rates in `scans`.
    Solution improve(const Child& child, Scans& scans, Random& rng, Deadline& deadline);

private:
    void insert_arc(Leap leap, Leap next, Job origin, Scans& scans);
    Time makespan_after(Cuts cuts);

    Judge judge_;
    Tour tour_;
    CutFinder finder_;
    Worklist critical_;
    Sequence candidate_;
};

}  // namespace flowisle
