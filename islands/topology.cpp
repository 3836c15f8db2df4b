#include <flowisle/islands/topology.hpp>

#include <flowisle/framework/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace flowisle {
namespace {

using Links = std::vector<int>;

constexpr int kRandomCycles = 2;
constexpr int kLargestCompleteGraph = 1024;

int wrapped(int index, int size) { return (index + size) % size; }

// The grid is as near to a square as the count allows; a prime count leaves one row.
std::vector<int> torus_links(int island, int islands) {
    int rows = 1;
    for (int divisor = 2; divisor * divisor <= islands; ++divisor) {
        if (islands % divisor == 0) rows = divisor;
    }
    const int columns = islands / rows;
    const int column = island % columns;
    const int row_start = island - column;
    return {row_start + wrapped(column - 1, columns), row_start + wrapped(column + 1, columns),
            wrapped(island - columns, islands), wrapped(island + columns, islands)};
}

std::vector<int> hypercube_links(int island, int islands) {
    std::vector<int> corners;
    for (int bit = 1; bit < islands; bit *= 2) corners.push_back(island ^ bit);
    return corners;
}

Links complete_links(int /*island*/, int islands) {
    if (islands <= kLargestCompleteGraph) return identity_sequence(islands);
    throw InputError(fmt::format(
        "a complete topology takes at most {} islands, and not {}; a hypercube has far fewer "
        "edges and nearly as short paths",
        kLargestCompleteGraph, islands));
}

std::vector<Links> random_cycles(int islands, std::uint64_t seed) {
    Random rng(derive_seed(seed, "topology"));
    std::vector<Links> links(islands);
    for (int count = 0; count < kRandomCycles; ++count) {
        Links cycle = identity_sequence(islands);
        rng.shuffle(cycle);
        for (int place = 0; place < islands; ++place)
            links[cycle[place]].push_back(cycle[(place + 1) % islands]);
    }
    return links;
}

MigrationPolicies::Topology by_island(Links (*links_of)(int island, int islands)) {
    return [links_of](int islands, std::uint64_t /*seed*/) {
        std::vector<Links> links(islands);
        for (int island = 0; island < islands; ++island) links[island] = links_of(island, islands);
        return links;
    };
}

}  // namespace

const std::map<std::string, MigrationPolicies::Topology>& built_in_topologies() {
    static const std::map<std::string, MigrationPolicies::Topology> topologies{
        {"ring", by_island([](int k, int all) { return Links{wrapped(k + 1, all)}; })},
        {"biring",
         by_island([](int k, int all) { return Links{wrapped(k - 1, all), wrapped(k + 1, all)}; })},
        {"torus", by_island(torus_links)},
        {"hypercube", by_island(hypercube_links)},
        {"complete", by_island(complete_links)},
        {"tree", by_island([](int k, int) { return Links{(k - 1) / 2, 2 * k + 1, 2 * k + 2}; })},
        {"random", random_cycles},
        {"none", by_island([](int, int) { return Links{}; })}};
    return topologies;
}

Topology::Topology(std::vector<Links> destinations)
    : destinations_(std::move(destinations)), sources_(destinations_.size()) {
    for (int island = 0; island < count_of(sources_); ++island) {
        Links& others = destinations_[island];
        std::erase_if(others, [&](int other) {
            return other == island || other < 0 || other >= count_of(sources_);
        });
        std::ranges::sort(others);
        others.erase(std::unique(others.begin(), others.end()), others.end());
        for (const int other : others) sources_[other].push_back(island);
    }
}

}  // namespace flowisle
