#include <flowisle/problems/no_wait/tour.hpp>

#include <cassert>
#include <utility>

namespace flowisle {

Tour::Tour(const Arcs& arcs)
    : arcs_(&arcs),
      stops_(arcs.nodes() + 1, arcs.depot()),
      position_(arcs.nodes()),
      distance_(stops_.size()),
      worst_up_to_(stops_.size()),
      worst_from_(stops_.size(), arcs.nodes()) {}

void Tour::assign(Jobs sequence) {
    std::copy(sequence.begin(), sequence.end(), stops_.begin() + 1);
    const int end = size();
    for (int at = 0; at < end; ++at) {
        position_[stops_[at]] = at;
        distance_[at + 1] = distance_[at] + (*arcs_)(stops_[at], stops_[at + 1]);
    }
    find_lags(1, end - 1);
}

Solution Tour::solution() const {
    return {Sequence(sequence().begin(), sequence().end()), Cost::of(makespan())};
}

void Tour::apply(Cuts cuts) {
    cuts.apply_to(&stops_[1]);
    cuts.apply_to(&distance_[1]);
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
    find_lags(cuts.first + 1, cuts.third);
    assert(makespan() == arcs_->makespan(sequence()));
}

void Tour::find_lags(int first, int last) {
    if (!arcs_->staggered()) return;
    find_later_lags(first, last);
    const int end = size();
    int where = worst_up_to_[first - 1];
    Time worst = lag(where);
    int at = first;
    for (; at < end && lag(worst_from_[at]) >= worst; ++at) {
        const Time own = lag(at);
        worst_up_to_[at] = where = own >= worst ? at : where;
        worst = std::max(worst, own);
    }
    // From here on no job waits for its release.
    std::fill(worst_up_to_.begin() + at, worst_up_to_.end(), where);
}

// Beyond `last` all lags have changed alike, so the greatest of them are where they were.
void Tour::find_later_lags(int first, int last) {
    int where = worst_from_[last + 1];
    Time worst = lag(where);
    const auto take_in = [&](int at) {
        const Time own = lag(at);
        where = own > worst ? at : where;
        worst = std::max(worst, own);
        return std::exchange(worst_from_[at], where);
    };
    for (int at = last; at >= first; --at) take_in(at);
    for (int at = first - 1; at >= 0; --at) {
        const int before = take_in(at);
        if (before == where && where < first) break;
    }
}

}  // namespace flowisle
