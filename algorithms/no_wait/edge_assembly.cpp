#include <flowisle/algorithms/no_wait/edge_assembly.hpp>

#include <algorithm>
#include <cmath>

namespace flowisle {
namespace {

constexpr int kChildren = 20;

Time makespan_of(const Links& links, const Arcs& arcs) {
    Time start = 0;
    Job node = arcs.depot();
    do {
        start = arcs.next_start(node, start, links.next[node]);
        node = links.next[node];
    } while (node != arcs.depot());
    return start;
}

}  // namespace

TourPool::TourPool(int nodes, int capacity) : uses_(nodes), entropy_(capacity + 1) {
    for (int uses = 1; uses <= capacity; ++uses) {
        // Rounded, so that the last digit of a logarithm cannot steer the search.
        entropy_[uses] = std::llround(-1e6 * uses * std::log(static_cast<double>(uses) / capacity));
    }
}

void TourPool::add(Member member) {
    for (Job tail = 0; tail < count_of(uses_); ++tail) count(tail, member.links.next[tail], 1);
    members_.push_back(std::move(member));
}

void TourPool::replace(int index, Member member) {
    const Sequence& old_next = members_[index].links.next;
    for (Job tail = 0; tail < count_of(uses_); ++tail) {
        if (old_next[tail] == member.links.next[tail]) continue;
        count(tail, old_next[tail], -1);
        count(tail, member.links.next[tail], 1);
    }
    members_[index] = std::move(member);
}

std::int64_t TourPool::entropy_loss(Job tail, Job old_head, Job head) const {
    const int left = uses(tail, old_head);
    const int joined = uses(tail, head);
    return entropy_[left] - entropy_[left - 1] + entropy_[joined] - entropy_[joined + 1];
}

int TourPool::uses(Job tail, Job head) const {
    for (const Use use : uses_[tail]) {
        if (use.head == head) return use.count;
    }
    return 0;
}

void TourPool::count(Job tail, Job head, int change) {
    std::vector<Use>& uses = uses_[tail];
    const auto use = std::ranges::find_if(uses, [&](Use u) { return u.head == head; });
    if (use == uses.end()) {
        uses.push_back({head, change});
        return;
    }
    use->count += change;
    if (use->count == 0) uses.erase(use);
}

EdgeAssembly::EdgeAssembly(const Candidates& candidates)
    : candidates_(candidates), patcher_(candidates) {}

std::optional<Member> EdgeAssembly::mate(const Member& a, const Member& b, const TourPool& pool,
                                         Random& rng, Deadline& deadline) {
    find_cycles(a.links, b.links);
    rng.shuffle(cycles_);
    cycles_.resize(std::min(count_of(cycles_), kChildren));
    child_ = a.links;
    std::optional<Member> chosen;
    double best_rate = 0;
    for (const Job first : cycles_) {
        if (!candidates_.arcs().tabulated() && deadline.expired()) break;
        changed_.clear();
        for (Job tail = first; changed_.empty() || tail != first;
             tail = a.links.previous[b.links.next[tail]]) {
            child_.link(tail, b.links.next[tail]);
            changed_.push_back(tail);
        }
        patcher_.patch(child_, changed_);
        std::ranges::sort(changed_);
        changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
        std::erase_if(changed_, [&](Job tail) { return child_.next[tail] == a.links.next[tail]; });
        ++evaluations_;

        if (const Time gain = gain_over(a); gain > 0) {
            std::int64_t loss = 0;
            for (const Job tail : changed_) {
                loss += pool.entropy_loss(tail, a.links.next[tail], child_.next[tail]);
            }
            const double rate =
                static_cast<double>(gain) / static_cast<double>(std::max<std::int64_t>(1, loss));
            if (rate > best_rate && child_.next != b.links.next) {
                best_rate = rate;
                chosen = {child_, a.makespan - gain};
            }
        }
        for (const Job tail : changed_) child_.link(tail, a.links.next[tail]);
    }
    return chosen;
}

void EdgeAssembly::find_cycles(const Links& a, const Links& b) {
    cycles_.clear();
    seen_.assign(a.next.size(), false);
    for (Job first = 0; first < count_of(a.next); ++first) {
        if (a.next[first] == b.next[first] || seen_[first]) continue;
        cycles_.push_back(first);
        for (Job tail = first; !seen_[tail]; tail = a.previous[b.next[tail]]) seen_[tail] = true;
    }
}

Time EdgeAssembly::gain_over(const Member& parent) const {
    const Arcs& arcs = candidates_.arcs();
    if (arcs.staggered()) return parent.makespan - makespan_of(child_, arcs);
    Time gain = 0;
    for (const Job tail : changed_) {
        gain += arcs(tail, parent.links.next[tail]) - arcs(tail, child_.next[tail]);
    }
    return gain;
}

}  // namespace flowisle
