#include <flowisle/algorithms/no_wait/best_insertion.hpp>

namespace flowisle {

Solution best_insertion_heuristic(Scans& scans, Deadline& deadline) {
    Sequence placed;
    Sequence waiting = identity_sequence(scans.problem().jobs());
    while (!waiting.empty() && !deadline.expired()) {
        const Move best = scans.best_insertion_of_any(placed, waiting, deadline);
        placed.insert(placed.begin() + best.to, waiting[best.from]);
        waiting.erase(waiting.begin() + best.from);
    }
    placed.insert(placed.end(), waiting.begin(), waiting.end());
    return {placed, scans.cost(placed)};
}

}  // namespace flowisle
