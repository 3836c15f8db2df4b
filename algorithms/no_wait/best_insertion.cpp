#include <flowisle/algorithms/no_wait/best_insertion.hpp>

namespace flowisle {

Solution best_insertion_heuristic(Scans& scans, Deadline& deadline) {
    Sequence placed;
    Sequence waiting = identity_sequence(scans.problem().jobs());
    while (!waiting.empty() && !deadline.expired()) {
        Move best;
        for (int index = 0; index < count_of(waiting); ++index) {
            const Move move = scans.best_insertion(placed, waiting[index], best.cost);
            if (move.found()) best = {move.cost, index, move.to};
            if (index % 64 == 63 && deadline.expired()) break;
        }
        placed.insert(placed.begin() + best.to, waiting[best.from]);
        waiting.erase(waiting.begin() + best.from);
    }
    placed.insert(placed.end(), waiting.begin(), waiting.end());
    return {placed, scans.cost(placed)};
}

}  // namespace flowisle
