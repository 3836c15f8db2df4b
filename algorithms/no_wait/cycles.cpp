#include <flowisle/algorithms/no_wait/cycles.hpp>

#include <algorithm>
#include <limits>
#include <utility>

namespace flowisle {
namespace {

template <class Visit>
void go_round(const Links& links, Job first, const Visit& visit) {
    Job node = first;
    do {
        visit(node);
        node = links.next[node];
    } while (node != first);
}

}  // namespace

Links Links::of_successors(Sequence next) {
    Sequence previous(next.size());
    for (Job node = 0; node < count_of(next); ++node) previous[next[node]] = node;
    return {std::move(next), std::move(previous)};
}

Sequence successors(Jobs sequence) {
    const Job depot = count_of(sequence);
    Sequence next(depot + 1, depot);
    Job last = depot;
    for (const Job job : sequence) last = next[last] = job;
    return next;
}

Sequence Links::sequence() const {
    Sequence jobs(next.size() - 1);
    Job last = count_of(jobs);
    for (Job& job : jobs) job = last = next[last];
    return jobs;
}

void Patcher::patch(Links& links, Sequence& changed) {
    find_subtours(links);
    while (subtours_.size() > 1) {
        const auto smallest = std::ranges::min_element(
            subtours_, [](Subtour a, Subtour b) { return a.size < b.size; });
        const Subtour joining = *smallest;
        subtours_.erase(smallest);
        const auto [inside, outside] = cheapest_patch(links, joining.member);
        const Job host = label_[outside];
        go_round(links, inside, [&](Job node) { label_[node] = host; });
        for (Subtour& subtour : subtours_)
            subtour.size += subtour.member == host ? joining.size : 0;

        const Job after_inside = links.next[inside];
        links.link(inside, links.next[outside]);
        links.link(outside, after_inside);
        changed.insert(changed.end(), {inside, outside});
    }
}

void Patcher::find_subtours(const Links& links) {
    subtours_.clear();
    label_.assign(links.next.size(), -1);
    for (Job first = 0, labelled = 0; labelled < count_of(label_); ++first) {
        if (label_[first] >= 0) continue;
        int size = 0;
        go_round(links, first, [&](Job node) {
            label_[node] = first;
            ++size;
        });
        subtours_.push_back({first, size});
        labelled += size;
    }
}

// A node of the subtour and a node outside it, which should exchange their successors.
std::pair<Job, Job> Patcher::cheapest_patch(const Links& links, Job member) const {
    std::pair chosen(-1, -1);
    Time least = std::numeric_limits<Time>::max();
    const auto consider = [&](Job inside, Job head, Time first_half) {
        if (label_[head] == member) return;
        const Job outside = links.previous[head];
        const Time loss = first_half + candidates_.reduced(outside, links.next[inside]) -
                          candidates_.reduced(outside, head);
        if (loss >= least) return;
        least = loss;
        chosen = {inside, outside};
    };
    go_round(links, member, [&](Job inside) {
        const Time removed = candidates_.reduced(inside, links.next[inside]);
        for (const auto [head, added] : candidates_.leaving(inside)) {
            if (added - removed >= least) break;
            consider(inside, head, added - removed);
        }
    });
    if (chosen.first >= 0) return chosen;
    // All its candidates stay within the subtour.
    for (Job head = 0; head < count_of(label_); ++head) {
        consider(member, head, candidates_.reduced(member, head));
    }
    return chosen;
}

}  // namespace flowisle
