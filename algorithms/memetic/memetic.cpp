#include <flowisle/algorithms/memetic/memetic.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/lists.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace flowisle {

Memetic::Memetic(const SearchContext& context, const Parameters& parameters)
    : Search(context),
      seed_(context.seed),
      threads_(context.threads),
      executor_(context.executor != nullptr ? *context.executor : threads_),
      tree_(agents_in_tree(parameters.integer("depth"))) {
    while (count_of(workers_) < executor_.workers()) {
        workers_.emplace_back(problem_, parameters);
    }
}

std::vector<Parameter> Memetic::parameters() {
    return {
        integer_parameter("depth", "3", 2, 7,
                          "levels of the tree: 3, 4, 5 give 13, 40, 121 agents"),
        choice_parameter("crossover", {"pmx", "ox", "dpx", "sax"}, "how two parents are combined"),
        real_parameter("mutation", "0.05", 0, 1, "the chance that a child is mutated"),
        choice_parameter("judge", {"segments", "full-pass"},
                         "how a no-wait move is judged; only the speed differs")};
}

std::int64_t Memetic::generations(const Problem& problem, const Parameters& parameters) {
    const int agents = agents_in_tree(parameters.integer("depth"));
    const double generations = agents * std::log(agents) * std::log(problem.jobs());
    return std::max<std::int64_t>(1, static_cast<std::int64_t>(generations));
}

void Memetic::start(Deadline& deadline) {
    auto pockets = raise(
        [](int agent, Breeder& breeder, Random& rng, Deadline& limit) {
            return agent == 0 ? breeder.construct(limit) : breeder.draw(rng);
        },
        deadline);
    auto currents = raise(
        [](int, Breeder& breeder, Random& rng, Deadline&) { return breeder.draw(rng); }, deadline);
    for (int agent = 0; agent < count_of(tree_); ++agent) {
        tree_[agent] = {std::move(pockets[agent].solution), std::move(currents[agent].solution)};
    }
    settle();
    initial_objective_ = best().cost.objective;
}

void Memetic::step(Deadline& deadline) {
    const std::vector<Parents> plan = plan_recombination(tree_, rng_);
    auto children = raise(
        [&](int agent, Breeder& breeder, Random& rng, Deadline& limit) {
            const auto [first, second] = plan[agent];
            return breeder.breed(first->sequence, second->sequence, rng, limit);
        },
        deadline);
    for (int agent = 0; agent < count_of(tree_); ++agent) {
        Solution& child = children[agent].solution;
        if (is_new(tree_, child)) tree_[agent].current = std::move(child);
    }
    settle();
}

std::vector<TaskResult> Memetic::raise(const Conception& conceive, Deadline& deadline) {
    const Task task = [&](int agent, int worker, Deadline& limit) {
        const double began = now();
        auto& [breeder, seconds] = workers_[worker];
        const std::int64_t evaluated = breeder.evaluations();
        Random rng(derive_seed(derive_seed(seed_, agent), batches_));
        TaskResult result{breeder.improve(conceive(agent, breeder, rng, limit), rng, limit)};
        result.evaluations = breeder.evaluations() - evaluated;
        seconds += now() - began;
        return result;
    };
    std::vector<TaskResult> results = executor_.run(count_of(tree_), task, deadline);
    for (const TaskResult& result : results) scans_.count(result.evaluations);
    ++batches_;
    return results;
}

void Memetic::settle() {
    restore_order(tree_);
    offer(tree_.front().pocket);
}

std::vector<Solution> Memetic::population() const { return mapped(tree_, &Agent::pocket); }

bool Memetic::receive(const Solution& immigrant, Replacement replacement) {
    if (!is_new(tree_, immigrant)) return false;
    auto host = tree_.begin() + 1;
    if (replacement == Replacement::random) {
        host += rng_.below(count_of(tree_) - 1);
    } else {
        host = std::max_element(host, tree_.end(), [](const Agent& a, const Agent& b) {
            return a.pocket.cost < b.pocket.cost;
        });
        if (immigrant.cost >= host->pocket.cost) return false;
    }
    host->pocket = immigrant;
    settle();
    return true;
}

Measurements Memetic::measurements() const {
    double local_search = 0;
    double all = 0;
    for (const Worker& worker : workers_) {
        local_search += worker.breeder.local_search_seconds();
        all += worker.seconds;
    }
    return {{"initial_objective", problem_.value(initial_objective_)},
            {"local_search_share", all > 0 ? local_search / all : 0}};
}

}  // namespace flowisle
