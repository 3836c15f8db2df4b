#include <flowisle/algorithms/genetic/steady_state.hpp>

#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

namespace flowisle {
namespace {

// The cost of a child that has changed since it was evaluated.
constexpr Cost kStale = Cost::worst();

}  // namespace

std::vector<Time> three_state_fitness(std::span<const Solution> members) {
    std::optional<Time> worst_feasible;
    for (const Solution& member : members) {
        if (!member.cost.feasible()) continue;
        const Time objective = member.cost.objective;
        worst_feasible = std::max(objective, worst_feasible.value_or(objective));
    }
    std::vector<Time> fitness;
    fitness.reserve(members.size());
    for (const Solution& member : members) {
        const auto [violation, objective] = member.cost;
        if (violation == 0) {
            fitness.push_back(objective);
        } else {
            // Even an objective of zero must rank behind every feasible member.
            fitness.push_back(worst_feasible ? *worst_feasible + std::max<Time>(1, objective)
                                             : violation);
        }
    }
    return fitness;
}

Sequence two_point_crossover(Jobs outer, Jobs inner, Range middle) {
    std::vector<bool> in_middle(outer.size());
    for (const Job job : outer.subspan(middle.first, middle.size())) in_middle[job] = true;
    Sequence child(outer.begin(), outer.end());
    std::copy_if(inner.begin(), inner.end(), child.begin() + middle.first,
                 [&](Job job) { return in_middle[job]; });
    return child;
}

SteadyStateGenetic::SteadyStateGenetic(const SearchContext& context, const Parameters& parameters)
    : Search(context),
      size_(parameters.integer("population")),
      pressure_(parameters.real("pressure")),
      crossover_(parameters.real("pc")),
      mutation_(parameters.real("pm")),
      local_search_(parameters.real("pls")) {}

std::vector<Parameter> SteadyStateGenetic::parameters() {
    return {integer_parameter("population", "50", 2, 10'000, "members of the population"),
            real_parameter("pressure", "0.3", 0, 1, "share of the population in a tournament"),
            real_parameter("pc", "0.3", 0, 1, "probability of a crossover"),
            real_parameter("pm", "0.02", 0, 1, "probability that a child mutates"),
            real_parameter("pls", "0.15", 0, 1, "probability of a child's light local search")};
}

std::vector<Solution> SteadyStateGenetic::founders(Deadline& deadline) {
    return {neh(scans_, deadline)};
}

void SteadyStateGenetic::start(Deadline& deadline) {
    std::vector<Solution> first = founders(deadline);
    while (count_of(first) < size_ && !deadline.expired()) {
        Sequence sequence = identity_sequence(problem_.jobs());
        rng_.shuffle(sequence);
        const Cost cost = scans_.cost(sequence);
        first.push_back({std::move(sequence), cost});
    }
    const std::vector<Time> fitness = three_state_fitness(first);
    const auto fittest = std::ranges::min_element(fitness) - fitness.begin();
    light_local_search(first[fittest], deadline);
    for (const Solution& member : first) admit(member);
}

void SteadyStateGenetic::step(Deadline& deadline) {
    std::array<Solution, 2> children;
    for (Solution& child : children) child = tournament();
    if (rng_.chance(crossover_)) cross(children[0], children[1]);
    for (Solution& child : children) {
        if (rng_.chance(mutation_)) mutate(child);
        if (child.cost == kStale) child.cost = scans_.cost(child.sequence);
        if (rng_.chance(local_search_)) light_local_search(child, deadline);
        admit(child);
    }
}

bool SteadyStateGenetic::receive(const Solution& immigrant, Replacement replacement) {
    return admit(immigrant, replacement);
}

const Solution& SteadyStateGenetic::tournament() {
    const int size = count_of(members_);
    const int drawn = std::max(1, static_cast<int>(std::lround(pressure_ * size)));
    int winner = 0;
    for (int turn = 0; turn < drawn; ++turn) {
        std::swap(entrants_[turn], entrants_[turn + rng_.below(size - turn)]);
        if (turn == 0 || fitness_[entrants_[turn]] < fitness_[winner]) winner = entrants_[turn];
    }
    return members_[winner];
}

void SteadyStateGenetic::cross(Solution& first, Solution& second) {
    const int one = rng_.below(problem_.jobs());
    const int other = rng_.below(problem_.jobs());
    const Range middle{std::min(one, other), std::max(one, other) + 1};
    Sequence child = two_point_crossover(first.sequence, second.sequence, middle);
    second = {two_point_crossover(second.sequence, first.sequence, middle), kStale};
    first = {std::move(child), kStale};
}

void SteadyStateGenetic::mutate(Solution& child) {
    const int jobs = problem_.jobs();
    if (jobs < 2) return;
    const int from = rng_.below(jobs);
    move_job(child.sequence, from, (from + 1 + rng_.below(jobs - 1)) % jobs);
    child.cost = kStale;
}

void SteadyStateGenetic::light_local_search(Solution& solution, Deadline& deadline) {
    Sequence order = solution.sequence;
    rng_.shuffle(order);
    insertion_pass(solution, order, scans_, deadline);
}

bool SteadyStateGenetic::admit(const Solution& newcomer, Replacement replacement) {
    offer(newcomer);
    const auto is_clone = [&](const Solution& member) {
        return member.cost == newcomer.cost && member.sequence == newcomer.sequence;
    };
    if (std::ranges::any_of(members_, is_clone)) return false;

    // The newcomer is ranked among the members, since it may change the population's state.
    members_.push_back(newcomer);
    fitness_ = three_state_fitness(members_);
    if (count_of(members_) <= size_) {
        entrants_.push_back(count_of(entrants_));
        return true;
    }
    const auto worst = std::max_element(fitness_.begin(), fitness_.end() - 1);
    const bool at_random = replacement == Replacement::random;
    const bool taken = at_random || fitness_.back() < *worst;
    if (taken) {
        std::swap(members_[at_random ? rng_.below(size_) : worst - fitness_.begin()],
                  members_.back());
    }
    members_.pop_back();
    fitness_ = three_state_fitness(members_);
    return taken;
}

}  // namespace flowisle
