// The inner loop of Recursive Arc Insertion: where the jobs that a new arc skips should go.
#pragma once

#include <flowisle/problems/no_wait/tour.hpp>

#include <cstdint>
#include <vector>

namespace flowisle {

/// Follows a tour, and rates all of its cuts at once with a vector lane for each.
class CutFinder {
public:
    static constexpr int kPadding = 16;

    /// The tour's stops by position, padded to whole vectors.
    struct Columns {
        Sequence stop;
        std::vector<Arcs::Cell> start;
        std::vector<Arcs::Cell> release;
        /// Two cells each: the arc from b to the stop, and the arc from the stop to a.
        std::vector<Arcs::Cell> arcs;
        std::vector<Arcs::Cell> arcs_by_node;
    };

    explicit CutFinder(const Tour& tour);

    /// After the tour was assigned.
    void follow();
    /// After an exchange that shortened the tour's makespan.
    void follow(Cuts cuts);

    /// A new arc goes from the position `tail` to `places` further round the tour, and skips the
    /// stops from a to b. Of the arcs u -> v that are left, this is the first with the least
    /// d(u, a) + d(b, v) - d(u, v), where d(i, j) = max(c(i, j), release(j) - start(i)).
    int cheapest_cut(int tail, int places);

private:
    void copy_starts(int first);
    int cheapest_cut_in_wide_times(int tail, int places) const;

    const Tour& tour_;
    Columns columns_;
    /// Whether every time fits a lane.
    bool narrow_ = false;
};

}  // namespace flowisle
