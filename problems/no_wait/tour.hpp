// A complete no-wait sequence that judges and applies segment exchanges.
#pragma once

#include <flowisle/problems/no_wait/segment.hpp>

#include <array>
#include <vector>

namespace flowisle {

/// The one 3-opt move that reverses nothing: the tour is cut after three different positions, and
/// the two segments between the cuts change places.
struct Exchange {
    int first = 0;
    int second = 0;
    int third = 0;

    /// From cuts in any order.
    static constexpr Exchange at(int a, int b, int c) {
        const int low = std::min({a, b, c});
        const int high = std::max({a, b, c});
        return {low, a + b + c - low - high, high};
    }
};

/// Position 0 is the depot, 1 to n are the jobs, and n + 1 is the depot again.
class Tour {
public:
    explicit Tour(const Arcs& arcs);

    void assign(Jobs sequence);

    const Arcs& arcs() const { return *arcs_; }
    /// The nodes, which are as many as the arcs and the possible cuts.
    int size() const { return count_of(position_); }
    Job operator[](int position) const { return stops_[position]; }
    /// The depot's is 0.
    int position(Job node) const { return position_[node]; }
    /// The cut that removes the arc into a node.
    int cut_before(Job node) const {
        return (node == arcs_->depot() ? size() : position(node)) - 1;
    }

    Jobs sequence() const { return Jobs(stops_).subspan(1, size() - 1); }
    Solution solution() const;
    Time makespan() const { return start(size()); }
    /// The sum of the arcs, which leaves out all waiting for release dates.
    Time length() const { return distance_.back(); }

    /// The arc out of a position.
    Time arc(int position) const { return distance_[position + 1] - distance_[position]; }
    Time start(int position) const { return distance_[position] + lag_[worst_up_to_[position]]; }
    /// The last position whose job starts at its release date, or 0: nothing that happens before
    /// it can shorten the makespan.
    int bottleneck() const { return worst_up_to_[size() - 1]; }

    /// The summary of the positions from `first` to `last`, both included.
    Segment segment(int first, int last) const {
        return {stops_[first], stops_[last], distance_[last] - distance_[first],
                distance_[last] + worst_lag(first, last)};
    }

    /// The summary of the whole tour as it would be after an exchange.
    Segment after(Exchange cuts) const {
        return join(*arcs_, segment(0, cuts.first), segment(cuts.second + 1, cuts.third),
                    segment(cuts.first + 1, cuts.second), segment(cuts.third + 1, size()));
    }

    /// The two ends of each arc that an exchange would remove.
    std::array<Job, 6> ends(Exchange cuts) const {
        return {stops_[cuts.first],      stops_[cuts.first + 1], stops_[cuts.second],
                stops_[cuts.second + 1], stops_[cuts.third],     stops_[cuts.third + 1]};
    }

    void apply(Exchange cuts);

private:
    Time worst_lag(int first, int last) const {
        if (worst_up_to_[last] >= first) return lag_[worst_up_to_[last]];
        if (worst_from_[first] <= last) return lag_[worst_from_[first]];
        // Only a range with greater lags on both sides needs a pass.
        return *std::max_element(&lag_[first], &lag_[last] + 1);
    }

    void note_lags(int first);

    const Arcs* arcs_;
    Sequence stops_;
    std::vector<int> position_;
    /// The sum of the arcs up to each position.
    std::vector<Time> distance_;
    /// Each stop's release date less its distance. A stop starts at its distance plus the greatest
    /// lag so far.
    std::vector<Time> lag_;
    /// Where the greatest lag is, among the positions up to each one and from each one on.
    std::vector<int> worst_up_to_;
    std::vector<int> worst_from_;
};

}  // namespace flowisle
