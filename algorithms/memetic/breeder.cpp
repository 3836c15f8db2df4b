#include <flowisle/algorithms/memetic/breeder.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/clock.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>

#include <algorithm>
#include <array>

namespace flowisle {
namespace {

Range random_segment(int jobs, Random& rng) {
    const int one = rng.below(jobs);
    const int another = rng.below(jobs);
    return {std::min(one, another), std::max(one, another) + 1};
}

}  // namespace

Breeder::Breeder(const Problem& problem, const Parameters& parameters)
    : scans_(problem), mutation_(parameters.real("mutation")) {
    const std::string& crossover = parameters.text("crossover");
    if (crossover == "ox") crossover_ = Crossover::ox;
    if (crossover == "dpx") crossover_ = Crossover::dpx;
    if (crossover == "sax") crossover_ = Crossover::sax;
    if (const auto* no_wait = capability<NoWait>(problem)) {
        arcs_ = &no_wait->arcs();
        const bool full_pass = parameters.text("judge") == "full-pass";
        arc_insertion_.emplace(*arcs_, full_pass ? Judge::full_pass : Judge::segments);
    }
}

Child Breeder::construct(Deadline& deadline) {
    if (arcs_ == nullptr) return {neh(scans_, deadline).sequence, {}};
    return nearest_neighbour(arcs_->depot(), distance(), deadline);
}

Child Breeder::draw(Random& rng) const {
    Sequence jobs = identity_sequence(scans_.problem().jobs());
    rng.shuffle(jobs);
    return {jobs, jobs};
}

Child Breeder::breed(Jobs first, Jobs second, Random& rng, Deadline& deadline) {
    Child child = cross(first, second, rng, deadline);
    if (rng.chance(mutation_)) exchange_random_segments(child, rng);
    return child;
}

Child Breeder::cross(Jobs first, Jobs second, Random& rng, Deadline& deadline) {
    switch (crossover_) {
        case Crossover::ox:
            return order_crossover(first, second, random_segment(count_of(first), rng));
        case Crossover::dpx:
            return distance_preserving_crossover(first, second, distance(), deadline);
        case Crossover::sax:
            return strategic_arc_crossover(first, second, distance(), rng, deadline);
        default:
            return partially_matched_crossover(first, second, random_segment(count_of(first), rng));
    }
}

Solution Breeder::improve(const Child& child, Random& rng, Deadline& deadline) {
    const double began = now();
    Solution solution;
    if (arc_insertion_) {
        solution = arc_insertion_->improve(child, scans_, rng, deadline);
    } else {
        solution = {child.sequence, scans_.cost(child.sequence)};
        descend_by_blocks(solution, scans_, rng, deadline);
    }
    local_search_seconds_ += now() - began;
    return solution;
}

Distance Breeder::distance() {
    if (arcs_ != nullptr) {
        return [arcs = arcs_](Job from, Time start, Job to) {
            return arcs->next_start(from, start, to) - start;
        };
    }
    return [this](Job from, Time /*start*/, Job to) {
        const std::array pair{from, to};
        if (from == scans_.problem().jobs()) return scans_.cost(Jobs(pair).last(1)).objective;
        return scans_.cost(pair).objective - scans_.cost(Jobs(pair).first(1)).objective;
    };
}

}  // namespace flowisle
