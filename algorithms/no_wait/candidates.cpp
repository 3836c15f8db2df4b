#include <flowisle/algorithms/no_wait/candidates.hpp>

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace flowisle {
namespace {

constexpr int kCandidates = 10;

// The heads with the least `remoteness`, each with its value.
template <class Remoteness>
std::vector<Candidates::Arc> nearest_heads(Job tail, int nodes, const Remoteness& remoteness) {
    std::vector<Candidates::Arc> list;
    // Starting after the tail spreads ties, which would otherwise all go to the lowest jobs.
    for (int ahead = 1; ahead < nodes; ++ahead) {
        const Job head = tail + ahead < nodes ? tail + ahead : tail + ahead - nodes;
        const Time cost = remoteness(head);
        if (count_of(list) == kCandidates) {
            if (cost >= list.back().reduced) continue;
            list.pop_back();
        }
        const auto dearer = [&](const Candidates::Arc& arc) { return arc.reduced > cost; };
        list.insert(std::ranges::find_if(list, dearer), {head, cost});
    }
    return list;
}

}  // namespace

Candidates::Candidates(const Arcs& arcs, const Assignment& assignment, double release_weight,
                       Deadline& deadline)
    : arcs_(arcs),
      scale_(assignment.scale),
      price_(assignment.price),
      cheapest_(arcs.nodes()),
      lists_(arcs.nodes()) {
    const auto scale = static_cast<double>(scale_);
    std::vector<Time> date(arcs.nodes());
    for (Job node = 0; node < arcs.nodes(); ++node) {
        date[node] =
            static_cast<Time>(release_weight * scale * static_cast<double>(arcs.release(node)));
    }
    for (Job tail = 0; tail < arcs.nodes() && !deadline.expired(); ++tail) {
        std::vector<Arc> list = nearest_heads(tail, arcs.nodes(), [&](Job head) {
            return reduced(tail, head) + std::abs(date[head] - date[tail]);
        });
        for (Arc& arc : list) arc.reduced = reduced(tail, arc.head);
        std::ranges::stable_sort(list, [](Arc a, Arc b) { return a.reduced < b.reduced; });
        cheapest_[tail] = list.front().reduced;
        for (Arc& arc : list) {
            arc.reduced -= cheapest_[tail];
            mean_reduced_cost_ += static_cast<double>(arc.reduced) / count_of(list);
        }
        lists_[tail] = std::move(list);
    }
    mean_reduced_cost_ /= scale * arcs.nodes();
}

}  // namespace flowisle
