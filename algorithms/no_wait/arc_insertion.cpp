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
    const auto into = [&](Job job, int places) {
        return Leap{(tour_.position(job) + size - places % size) % size, places};
    };
    int back = draw_places(rng);
    for (int turn = 0; !critical_.empty(); ++turn) {
        if (turn % poll_every == 0 && deadline.expired()) break;
        const Job job = critical_.pop();
        const int ahead = draw_places(rng);
        insert_arc(into(job, back), {tour_.position(job), ahead}, job, scans);
        back = draw_places(rng);
        const Job next = critical_.empty() ? job : critical_.top();
        insert_arc({tour_.position(job), ahead}, into(next, back), job, scans);
    }
    critical_.clear();
    return tour_.solution();
}

void ArcInsertion::insert_arc(Leap leap, Leap next, Job origin, Scans& scans) {
    if (leap.places >= tour_.size()) return;
    const Cuts cuts = Cuts::at(leap.tail, leap.b(tour_.size()), finder_.cheapest_cut(leap, next));
    scans.count(tour_.size() - leap.places);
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
