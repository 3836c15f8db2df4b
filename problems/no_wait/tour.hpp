// A complete no-wait sequence that judges and applies segment exchanges.
#pragma once

#include <flowisle/problems/no_wait/segment.hpp>

#include <array>
#include <vector>

namespace flowisle {

/// An exchange, the one 3-opt move that reverses nothing: the tour is cut after three different
/// positions, and the two segments between the cuts change places.
struct Cuts {
    int first = 0;
    int second = 0;
    int third = 0;

    /// From cuts in any order.
    static constexpr Cuts at(int a, int b, int c) {
        const int low = std::min({a, b, c});
        const int high = std::max({a, b, c});
        return {low, a + b + c - low - high, high};
    }

    /// To any array that begins with the item of position 1.
    template <class Item>
    void apply_to(Item* items) const {
        // Most exchanges move a few stops past many, at which std::rotate is slow.
        std::array<Item, 8> few;
        if (second - first <= count_of(few)) {
            std::copy(items + first, items + second, few.begin());
            Item* const seam = std::copy(items + second, items + third, items + first);
            std::copy_n(few.begin(), second - first, seam);
        } else if (third - second <= count_of(few)) {
            std::copy(items + second, items + third, few.begin());
            std::copy_backward(items + first, items + second, items + third);
            std::copy_n(few.begin(), third - second, items + first);
        } else {
            std::rotate(items + first, items + second, items + third);
        }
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
    Time makespan() const { return length() + lag(bottleneck()); }
    /// The sum of the arcs, which leaves out all waiting for release dates.
    Time length() const { return distance_.back(); }

    Time start(int position) const { return distance_[position] + worst_lag(0, position); }
    /// The sum of the arcs from a position to the end.
    Time remaining(int position) const { return length() - distance_[position]; }
    /// The last position whose job starts at its release date: nothing that happens before it can
    /// shorten the makespan.
    int bottleneck() const { return arcs_->staggered() ? worst_up_to_[size() - 1] : 1; }

    /// The summary of the positions from `first` to `last`, both included.
    Segment segment(int first, int last) const {
        return {stops_[first], stops_[last], distance_[last] - distance_[first],
                distance_[last] + worst_lag(first, last)};
    }

    /// The summary of the whole tour as it would be after an exchange.
    Segment after(Cuts cuts) const {
        return join(*arcs_, segment(0, cuts.first), segment(cuts.second + 1, cuts.third),
                    segment(cuts.first + 1, cuts.second), segment(cuts.third + 1, size()));
    }

    /// The same, if the two moved segments had to wait only for their first stops. Never needs a
    /// pass.
    Segment at_best_after(Cuts cuts) const {
        const auto hopeful = [this](int first, int last) -> Segment {
            return {stops_[first], stops_[last], distance_[last] - distance_[first],
                    distance_[last] + lag(first)};
        };
        return join(*arcs_, segment(0, cuts.first), hopeful(cuts.second + 1, cuts.third),
                    hopeful(cuts.first + 1, cuts.second), segment(cuts.third + 1, size()));
    }

    /// The two ends of each arc that an exchange would remove.
    std::array<Job, 6> ends(Cuts cuts) const {
        return {stops_[cuts.first],      stops_[cuts.first + 1], stops_[cuts.second],
                stops_[cuts.second + 1], stops_[cuts.third],     stops_[cuts.third + 1]};
    }

    void apply(Cuts cuts);

private:
    /// A stop starts at its distance plus the greatest lag so far.
    Time lag(int position) const { return arcs_->release(stops_[position]) - distance_[position]; }

    Time worst_lag(int first, int last) const {
        // If all release dates are equal, the first job has the greatest lag.
        if (!arcs_->staggered()) return std::max(lag(first), lag(std::min(first + 1, last)));
        if (worst_up_to_[last] >= first) return lag(worst_up_to_[last]);
        if (worst_from_[first] <= last) return lag(worst_from_[first]);
        // Only a range with greater lags on both sides needs a pass.
        Time worst = lag(first);
        while (first < last) worst = std::max(worst, lag(++first));
        return worst;
    }

    /// After the stops from `first` to `last` have changed.
    void find_lags(int first, int last);
    void find_later_lags(int first, int last);

    const Arcs* arcs_;
    Sequence stops_;
    std::vector<int> position_;
    /// The sum of the arcs up to each position.
    std::vector<Time> distance_;
    /// Where the last greatest lag is, among the positions up to each one and from each one on.
    /// Kept only if release dates differ.
    std::vector<int> worst_up_to_;
    std::vector<int> worst_from_;
};

}  // namespace flowisle
