#include <flowisle/algorithms/disruption/reactive.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>

namespace flowisle {
namespace {

Solution received_or_repaired(const Solution& received, Scans& scans) {
    if (!received.sequence.empty()) return received;
    const Sequence repaired = scans.problem().insertion_order();
    return {repaired, scans.cost(repaired)};
}

// The best improving move of all, or of those that were scanned before the deadline.
Move best_of_neighbourhood(const Solution& solution, Scans& scans, Deadline& deadline) {
    const int length = count_of(solution.sequence);
    const int piece = length <= 200 ? length : length <= 1000 ? 16 : 2;
    Move best{solution.cost};
    for (int first = 0; first < length && !deadline.expired(); first += piece) {
        const Range sources{first, std::min(length, first + piece)};
        const Move move = scans.best_move(solution.sequence, sources, best.cost);
        if (move.found()) best = move;
    }
    return best;
}

Solution descend(Solution solution, int moves, Scans& scans, Deadline& deadline) {
    for (int done = 0; done < moves; ++done) {
        const Move move = best_of_neighbourhood(solution, scans, deadline);
        if (!move.found()) break;
        move_job(solution.sequence, move.from, move.to);
        solution.cost = move.cost;
    }
    return solution;
}

}  // namespace

void SteepestDescent::start(Deadline& deadline) {
    offer(descend(received_or_repaired(best(), scans_), moves_, scans_, deadline));
    finish();
}

ReactiveGreedy::ReactiveGreedy(const SearchContext& context, const Parameters& parameters)
    : Walk(context, parameters.real("tau") * context.problem.temperature_scale()),
      destruction_(std::min(parameters.integer("d"), context.problem.jobs() - 1)) {}

void ReactiveGreedy::start(Deadline& deadline) {
    move_to(descend(received_or_repaired(best(), scans_), SteepestDescent::kToLocalOptimum, scans_,
                    deadline));
    // The neighbourhood of two jobs holds both of their orders.
    if (problem_.jobs() <= 2) finish();
}

void ReactiveGreedy::step(Deadline& deadline) {
    Solution candidate = current();
    Sequence removed = remove_random_jobs(candidate, destruction_, rng_);
    std::reverse(removed.begin(), removed.end());
    insert_all(candidate, removed, scans_, deadline);
    consider(candidate);
}

}  // namespace flowisle
