#include <flowisle/problems/no_wait/tour.hpp>

#include <cassert>

namespace flowisle {

Tour::Tour(const Arcs& arcs)
    : arcs_(&arcs),
      stops_(arcs.nodes() + 1, arcs.depot()),
      position_(arcs.nodes()),
      distance_(stops_.size()),
      lag_(stops_.size()),
      worst_up_to_(stops_.size()),
      worst_from_(stops_.size()) {}

void Tour::assign(Jobs sequence) {
    std::copy(sequence.begin(), sequence.end(), stops_.begin() + 1);
    const int end = size();
    for (int at = 0; at < end; ++at) {
        position_[stops_[at]] = at;
        distance_[at + 1] = distance_[at] + (*arcs_)(stops_[at], stops_[at + 1]);
    }
    note_lags(1);
}

Solution Tour::solution() const {
    return {Sequence(sequence().begin(), sequence().end()), Cost::of(makespan())};
}

void Tour::apply(Exchange cuts) {
    const auto rotate = [&](auto& items) {
        const auto past = items.begin() + 1;
        std::rotate(past + cuts.first, past + cuts.second, past + cuts.third);
    };
    rotate(stops_);
    rotate(distance_);
    for (int at = cuts.first + 1; at <= cuts.third; ++at) position_[stops_[at]] = at;

    // A segment keeps its own arcs, so all its distances change by the same amount.
    const auto shift = [&](int cut, int last) {
        const Time reached = distance_[cut] + (*arcs_)(stops_[cut], stops_[cut + 1]);
        const Time change = reached - distance_[cut + 1];
        for (int at = cut + 1; at <= last; ++at) distance_[at] += change;
    };
    const int seam = cuts.first + cuts.third - cuts.second;
    shift(cuts.first, seam);
    shift(seam, cuts.third);
    shift(cuts.third, size());
    note_lags(cuts.first + 1);
    assert(makespan() == arcs_->makespan(sequence()));
}

void Tour::note_lags(int first) {
    const int end = size();
    int where = worst_up_to_[first - 1];
    Time worst = lag_[where];
    for (int at = first; at <= end; ++at) {
        const Time lag = lag_[at] = arcs_->release(stops_[at]) - distance_[at];
        worst_up_to_[at] = where = lag >= worst ? at : where;
        worst = std::max(worst, lag);
    }
    worst = lag_[end];
    for (int at = end; at >= 0; --at) {
        worst_from_[at] = where = lag_[at] >= worst ? at : where;
        worst = std::max(worst, lag_[at]);
    }
}

}  // namespace flowisle
