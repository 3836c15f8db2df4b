#include <flowisle/algorithms/new_orders/order_greedy.hpp>

#include <flowisle/algorithms/new_orders/initial_solution.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>

namespace flowisle {
namespace {

// A whole descent here halves the iterations, and gains less than that loses.
constexpr int kMovesBeforeRepair = 2;

// 120 iterations for 20 jobs. Large instances gain slowly for long, and so hardly ever restart.
std::int64_t first_patience(std::int64_t jobs) { return 20 + jobs * jobs * jobs / 80; }

}  // namespace

OrderGreedy::OrderGreedy(const SearchContext& context, const Parameters& parameters)
    : Walk(context, parameters.real("tau") * context.problem.temperature_scale()),
      destruction_(std::min(parameters.integer("d"), context.problem.jobs() - 1)),
      patience_(first_patience(context.problem.jobs())) {}

std::vector<Parameter> OrderGreedy::parameters() {
    return {integer_parameter("d", "2", 1, 10'000, "jobs removed in each iteration"),
            real_parameter("tau", "1", 0, 1e6, "temperature factor")};
}

void OrderGreedy::start(Deadline& deadline) {
    Solution first = initial_feasible_solution(scans_, deadline);
    descend_by_blocks(first, scans_, rng_, deadline);
    move_to(first);
}

void OrderGreedy::step(Deadline& deadline) {
    if (++stalled_ > patience_) {
        move_to(rebuilt(problem_.jobs() / 2, deadline));
        record_ = Cost::worst();
        patience_ += patience_ / 16;
    } else {
        consider(rebuilt(destruction_, deadline));
    }
    if (current().cost < record_) {
        record_ = current().cost;
        stalled_ = 0;
    }
}

Solution OrderGreedy::rebuilt(int destruction, Deadline& deadline) {
    Solution candidate = current();
    const Sequence removed = remove_random_jobs(candidate, destruction, rng_);
    candidate.cost = scans_.cost(candidate.sequence);
    const int length = count_of(candidate.sequence);
    for (int move = 0; move < kMovesBeforeRepair; ++move) {
        const int first = rng_.below(length) / kBlockSize * kBlockSize;
        improve_by_move(candidate, {first, std::min(length, first + kBlockSize)}, scans_);
    }
    insert_all(candidate, removed, scans_, deadline, Ties::idle);
    if (candidate != current()) descend_by_blocks(candidate, scans_, rng_, deadline);
    return candidate;
}

}  // namespace flowisle
