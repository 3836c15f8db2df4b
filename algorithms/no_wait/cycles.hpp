// Tours as successor lists, which may fall apart into subtours and be patched together again.
#pragma once

#include <flowisle/algorithms/no_wait/candidates.hpp>

#include <vector>

namespace flowisle {

/// Each node's successor in the tour that goes from the depot through a sequence and back.
Sequence successors(Jobs sequence);

/// Each node's successor and predecessor.
struct Links {
    Sequence next;
    Sequence previous;

    static Links of_successors(Sequence next);
    static Links of_sequence(Jobs sequence) { return of_successors(successors(sequence)); }

    void link(Job tail, Job head) {
        next[tail] = head;
        previous[head] = tail;
    }

    /// The jobs of a single tour, from the depot on.
    Sequence sequence() const;
};

/// Joins subtours into one tour, as Karp (1979) does: the smallest takes part in the cheapest
/// exchange of two successors that it has with any other, until one is left.
class Patcher {
public:
    explicit Patcher(const Candidates& candidates) : candidates_(candidates) {}

    /// Adds the nodes whose successors it changes to `changed`.
    void patch(Links& links, Sequence& changed);

private:
    struct Subtour {
        Job member = 0;
        int size = 0;
    };

    void find_subtours(const Links& links);
    std::pair<Job, Job> cheapest_patch(const Links& links, Job member) const;

    const Candidates& candidates_;
    std::vector<Subtour> subtours_;
    /// For each node, the `member` of its subtour.
    Sequence label_;
};

}  // namespace flowisle
