#include <flowisle/algorithms/memetic/agent_tree.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

int leaders_in(const AgentTree& tree) { return count_of(tree) / 3; }

bool put_better_first(Solution& first, Solution& second) {
    if (second.cost >= first.cost) return false;
    std::swap(first, second);
    return true;
}

}  // namespace

int agents_in_tree(int levels) { return levels == 0 ? 0 : 1 + 3 * agents_in_tree(levels - 1); }

void restore_order(AgentTree& tree) {
    for (Agent& agent : tree) put_better_first(agent.pocket, agent.current);
    // Every swap brings a better pocket to a lower number, so this ends.
    for (bool swapped = true; swapped;) {
        swapped = false;
        for (int leader = leaders_in(tree) - 1; leader >= 0; --leader) {
            const int first = 3 * leader + 1;
            swapped |= put_better_first(tree[first + 1].pocket, tree[first + 2].pocket);
            swapped |= put_better_first(tree[first].pocket, tree[first + 1].pocket);
            swapped |= put_better_first(tree[leader].pocket, tree[first].pocket);
        }
    }
}

std::vector<Parents> plan_recombination(const AgentTree& tree, Random& rng) {
    std::vector<Parents> plan(tree.size());
    for (int leader = 0; leader < leaders_in(tree); ++leader) {
        const int first = 3 * leader + 1;
        if (first < leaders_in(tree)) {
            plan[leader] = {&tree[first].pocket, &tree[first + 1].current};
            continue;
        }
        const int turn = rng.below(3);
        const int a = first + turn;
        const int b = first + (turn + 1) % 3;
        const int c = first + (turn + 2) % 3;
        plan[leader] = {&tree[c].pocket, &tree[b].pocket};
        plan[a] = {&tree[leader].pocket, &tree[b].current};
        plan[b] = {&tree[a].pocket, &tree[c].current};
        plan[c] = {&tree[b].pocket, &tree[a].current};
    }
    return plan;
}

bool is_new(const AgentTree& tree, const Solution& solution) {
    const auto same = [&](const Solution& held) {
        return held.cost == solution.cost && held.sequence == solution.sequence;
    };
    return std::ranges::none_of(
        tree, [&](const Agent& agent) { return same(agent.pocket) || same(agent.current); });
}

}  // namespace flowisle
