// The parts of iterated greedy that suit any problem. A family adds its own in its entries.cpp.
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>

namespace flowisle {
namespace {

using namespace greedy;

template <Ties kTies>
Solution neh_start(Iteration& it) {
    Solution solution;
    insert_all(solution, it.scans.problem().insertion_order(), it.scans, it.deadline, kTies);
    return solution;
}

Solution random_start(Iteration& it) {
    Sequence sequence = identity_sequence(it.scans.problem().jobs());
    it.rng.shuffle(sequence);
    return {sequence, it.scans.cost(sequence)};
}

Sequence remove_at_random(Solution& solution, int count, Iteration& it) {
    return remove_random_jobs(solution, count, it.rng);
}

Sequence remove_adjacent(Solution& solution, int count, Iteration& it) {
    const auto first =
        solution.sequence.begin() + it.rng.below(count_of(solution.sequence) - count + 1);
    Sequence removed(first, first + count);
    solution.sequence.erase(first, first + count);
    return removed;
}

template <bool kReversed>
Reconstruction reinsertion(const SearchContext& /*context*/, const Parameters& parameters) {
    const Ties ties = parameters.text("ties") == "idle" ? Ties::idle : Ties::earliest;
    return [ties](Solution& solution, Jobs removed, Iteration& it) {
        const Sequence reversed =
            kReversed ? Sequence(removed.rbegin(), removed.rend()) : Sequence();
        insert_all(solution, kReversed ? reversed : removed, it.scans, it.deadline, ties);
    };
}

void insertion_descent(Solution& solution, Iteration& it) {
    descend_by_insertion(solution, it.scans, it.rng, it.deadline);
}

void block_descent(Solution& solution, Iteration& it) {
    // A repair often restores the old local optimum, from which a descent would find nothing.
    if (solution.sequence != it.current.sequence)
        descend_by_blocks(solution, it.scans, it.rng, it.deadline);
}

void swap_descent(Solution& solution, Iteration& it) {
    while (!it.deadline.expired()) {
        const Move swap = it.scans.best_swap(solution.sequence, solution.cost, it.deadline);
        if (!swap.found()) return;
        std::swap(solution.sequence[swap.from], solution.sequence[swap.to]);
        solution.cost = swap.cost;
    }
}

Acceptance at_constant_temperature(const SearchContext& context, const Parameters& parameters) {
    return Walk::metropolis(parameters.real("tau") * context.problem.temperature_scale());
}

// The first is the default.
template <class Part>
Parameter slot(const char* name, const char* help, const std::vector<PartEntry<Part>>& entries) {
    Parameter parameter{name, entries.front().name, help};
    for (const PartEntry<Part>& entry : entries) {
        parameter.choices.push_back(entry.name);
        parameter.parts[entry.name] = entry.make;
    }
    return parameter;
}

}  // namespace

std::vector<Parameter> IteratedGreedy::built_in_parameters() {
    return {
        integer_parameter("d", "4", 1, kMaxJobs, "jobs removed in each iteration"),
        real_parameter("tau", "0.4", 0, 1e6, "temperature factor"),
        choice_parameter("ties", {"first", "idle"},
                         "which of equally good positions a repair takes"),
        choice_parameter("partial", {"no", "yes"}, "run the local search before the repair too"),
        slot<Start>("start", "the first solution",
                    {plain_part<Start>("neh", neh_start<Ties::earliest>),
                     plain_part<Start>("neh-idle", neh_start<Ties::idle>),
                     plain_part<Start>("random", random_start)}),
        slot<Destruction>("destruction", "which jobs are removed",
                          {plain_part<Destruction>("random", remove_at_random),
                           plain_part<Destruction>("adjacent", remove_adjacent)}),
        slot<Reconstruction>("reconstruction", "the order in which they go back",
                             {{.name = "greedy", .make = reinsertion<false>},
                              {.name = "reversed", .make = reinsertion<true>}}),
        slot<LocalSearch>("local_search", "what improves the result",
                          {plain_part<LocalSearch>("insertion", insertion_descent),
                           plain_part<LocalSearch>("blocks", block_descent),
                           plain_part<LocalSearch>("swaps", swap_descent),
                           plain_part<LocalSearch>("none", [](Solution&, Iteration&) {})}),
        slot<Acceptance>(
            "acceptance", "whether the walk moves on to it",
            {{.name = "metropolis", .make = at_constant_temperature},
             plain_part("no-worse", Walk::metropolis(0)),
             plain_part<Acceptance>("always", [](Cost, Cost, Cost, Random&) { return true; })})};
}

}  // namespace flowisle
