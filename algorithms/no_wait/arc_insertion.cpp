#include <flowisle/algorithms/no_wait/arc_insertion.hpp>

#include <algorithm>
#include <array>
#include <limits>

namespace flowisle {
namespace {

// The paper's odds for the five candidates: 40, 30, 15, 10 and 5 in a hundred.
int draw_places(Random& rng) {
    static constexpr std::array kPlaces{2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6};
    return kPlaces[rng.below(count_of(kPlaces))];
}

// Of the arcs u -> v that leave the positions `cuts`, the first with the least
// d(u, a) + d(b, v) - d(u, v), where d(i, j) = max(c(i, j), release(j) - start(i)).
template <class Into, class OutOf>
int cheapest_cut(const Tour& tour, std::array<Range, 2> cuts, Time release_a, Time start_b,
                 const Into& into_a, const OutOf& out_of_b) {
    Time least = std::numeric_limits<Time>::max();
    int chosen = 0;
    for (const Range range : cuts) {
        for (int cut = range.first; cut < range.last; ++cut) {
            const Time in = into_a(tour[cut]);
            const Time out = out_of_b(tour[cut + 1]);
            const Time start = tour.start(cut);
            const Time estimate = std::max(in, release_a - start) +
                                  std::max(out, tour.arcs().release(tour[cut + 1]) - start_b) -
                                  (tour.start(cut + 1) - start);
            if (estimate >= least) continue;
            least = estimate;
            chosen = cut;
        }
    }
    return chosen;
}

}  // namespace

ArcInsertion::ArcInsertion(const Arcs& arcs, Judge judge)
    : judge_(judge), tour_(arcs), critical_(arcs.nodes()) {}

Solution ArcInsertion::improve(const Child& child, Scans& scans, Random& rng, Deadline& deadline) {
    tour_.assign(child.sequence);
    for (const Job job : child.critical) critical_.push(job);
    const int size = tour_.size();
    const int poll_every = tour_.arcs().tabulated() ? 1 + 16'384 / size : 1;
    for (int turn = 0; !critical_.empty(); ++turn) {
        if (turn % poll_every == 0 && deadline.expired()) break;
        const Job job = critical_.pop();
        if (const int back = draw_places(rng); back < size) {
            insert_arc((tour_.position(job) + size - back) % size, back, job, scans);
        }
        if (const int ahead = draw_places(rng); ahead < size) {
            insert_arc(tour_.position(job), ahead, job, scans);
        }
    }
    critical_.clear();
    return tour_.solution();
}

// Tries the arc from the position `tail` to the node that stands `places` further round the tour.
void ArcInsertion::insert_arc(int tail, int places, Job origin, Scans& scans) {
    const int before_head = (tail + places - 1) % tour_.size();
    const Exchange cuts = Exchange::at(tail, before_head, best_cut(tail, before_head));
    scans.count(tour_.size() - places);
    if (makespan_after(cuts) >= tour_.makespan()) return;
    for (const Job end : tour_.ends(cuts)) {
        if (end != origin) critical_.push(end);
    }
    tour_.apply(cuts);
}

// Where the nodes from a to b, which the new arc skips, should go instead.
int ArcInsertion::best_cut(int tail, int before_head) const {
    const Arcs& arcs = tour_.arcs();
    const Job a = tour_[tail + 1];
    const Job b = tour_[before_head];
    const auto cuts = tail < before_head
                          ? std::array{Range{0, tail}, Range{before_head + 1, tour_.size()}}
                          : std::array{Range{before_head + 1, tail}, Range{}};
    const auto scan = [&](const auto& into_a, const auto& out_of_b) {
        return cheapest_cut(tour_, cuts, arcs.release(a), tour_.start(before_head), into_a,
                            out_of_b);
    };
    if (!arcs.tabulated()) {
        return scan([&](Job u) { return arcs(u, a); }, [&](Job v) { return arcs(b, v); });
    }
    return scan([column = arcs.entering(a)](Job u) { return column[u]; },
                [row = arcs.leaving(b)](Job v) { return row[v]; });
}

Time ArcInsertion::makespan_after(Exchange cuts) {
    if (judge_ == Judge::segments) return tour_.after(cuts).earliest;
    candidate_.assign(tour_.sequence().begin(), tour_.sequence().end());
    const auto jobs = candidate_.begin();
    std::rotate(jobs + cuts.first, jobs + cuts.second, jobs + cuts.third);
    return tour_.arcs().makespan(candidate_);
}

}  // namespace flowisle
