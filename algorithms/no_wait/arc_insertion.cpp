#include <flowisle/algorithms/no_wait/arc_insertion.hpp>

#include <array>

namespace flowisle {
namespace {

// The paper's odds for the five candidates: 40, 30, 15, 10 and 5 in a hundred.
int draw_places(Random& rng) {
    static constexpr std::array kPlaces{2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6};
    return kPlaces[rng.below(count_of(kPlaces))];
}

}  // namespace

ArcInsertion::ArcInsertion(const Arcs& arcs, Judge judge)
    : judge_(judge), tour_(arcs), finder_(tour_), critical_(arcs.nodes()) {}

Solution ArcInsertion::improve(const Child& child, Scans& scans, Random& rng, Deadline& deadline) {
    tour_.assign(child.sequence);
    finder_.follow();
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
    const Cuts cuts = Cuts::at(tail, before_head, finder_.cheapest_cut(tail, places));
    scans.count(tour_.size() - places);
    if (makespan_after(cuts) >= tour_.makespan()) return;
    for (const Job end : tour_.ends(cuts)) {
        if (end != origin) critical_.push(end);
    }
    tour_.apply(cuts);
    finder_.follow(cuts);
}

Time ArcInsertion::makespan_after(Cuts cuts) {
    if (judge_ == Judge::segments) return tour_.after(cuts).earliest;
    candidate_.assign(tour_.sequence().begin(), tour_.sequence().end());
    cuts.apply_to(candidate_.data());
    return tour_.arcs().makespan(candidate_);
}

}  // namespace flowisle
