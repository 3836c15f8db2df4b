// The inner loop of Recursive Arc Insertion: where the jobs that a new arc skips should go.
#pragma once

#include <flowisle/problems/no_wait/tour.hpp>

#include <cstdint>
#include <vector>

namespace flowisle {

/// A new arc from the position `tail` to the stop `places` further round the tour. It skips the
/// stops from a to b.
struct Leap {
    int tail = 0;
    int places = 0;

    int a() const { return tail + 1; }
    int b(int tour_size) const { return (tail + places - 1) % tour_size; }
};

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

    /// Of the arcs u -> v that a leap leaves, the first with the least d(u, a) + d(b, v) - d(u, v),
    /// where d(i, j) = max(c(i, j), release(j) - start(i)). Meanwhile the arcs for the leap that
    /// will probably come `next` are fetched into the cache.
    int cheapest_cut(Leap leap, Leap next);

private:
    void copy_starts(int first);
    int cheapest_cut_in_wide_times(Leap leap) const;

    const Tour& tour_;
    Columns columns_;
    /// Whether every time fits a lane.
    bool narrow_ = false;
};

}  // namespace flowisle
