#include <flowisle/algorithms/tardiness/neh_edd.hpp>

#include <flowisle/problems/sums/changes.hpp>

#include <algorithm>

namespace flowisle {

Solution neh_edd_by_least_idle(const Tardiness& problem, Scans& scans, Deadline& deadline) {
    const auto evaluator = change_evaluator(problem);
    Sequence sequence = problem.insertion_order();
    std::vector<Change> changes;
    std::vector<Outcome> outcomes(sequence.size());
    // The jobs before `last` are the partial sequence, and the one at `last` is to be inserted.
    for (int last = 0; last < problem.jobs(); ++last) {
        for (int first = 0; first <= last; first += evaluator->batch()) {
            if (deadline.expired()) return {sequence, scans.cost(sequence)};
            changes.clear();
            for (int to = first; to <= last && to < first + evaluator->batch(); ++to)
                changes.push_back({last, to});
            evaluator->evaluate(Jobs(sequence).first(last + 1), changes,
                                std::span(outcomes).subspan(first));
        }
        scans.count(last + 1);
        const auto best = std::min_element(outcomes.begin(), outcomes.begin() + last + 1);
        move_job(sequence, last, static_cast<int>(best - outcomes.begin()));
    }
    return {sequence, scans.cost(sequence)};
}

}  // namespace flowisle
