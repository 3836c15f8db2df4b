#include <flowisle/islands/topology.hpp>

#include <flowisle/framework/random.hpp>
#include <flowisle/framework/solution.hpp>

#include <algorithm>

namespace flowisle {
namespace {

constexpr int kRandomCycles = 2;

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

}  // namespace

const std::vector<std::string>& shape_names() {
    static const std::vector<std::string> names{"ring",     "biring", "torus",  "hypercube",
                                                "complete", "tree",   "random", "none"};
    return names;
}

Topology::Topology(Shape shape, int islands, std::uint64_t seed)
    : shape_(shape), islands_(islands), cycles_(shape == Shape::random ? kRandomCycles : 0) {
    Random rng(derive_seed(seed, "topology"));
    for (Cycle& cycle : cycles_) {
        cycle.islands = cycle.places = identity_sequence(islands);
        rng.shuffle(cycle.islands);
        for (int place = 0; place < islands; ++place) cycle.places[cycle.islands[place]] = place;
    }
}

std::vector<int> Topology::neighbours(int island, int direction) const {
    std::vector<int> others = links(island, direction);
    std::erase_if(others, [&](int other) { return other == island || other >= islands_; });
    std::sort(others.begin(), others.end());
    others.erase(std::unique(others.begin(), others.end()), others.end());
    return others;
}

// These may repeat, and name the island itself or islands past the last.
std::vector<int> Topology::links(int island, int direction) const {
    switch (shape_) {
        case Shape::ring:
            return {wrapped(island + direction, islands_)};
        case Shape::biring:
            return {wrapped(island - 1, islands_), wrapped(island + 1, islands_)};
        case Shape::torus:
            return torus_links(island, islands_);
        case Shape::hypercube:
            return hypercube_links(island, islands_);
        case Shape::complete:
            return identity_sequence(islands_);
        case Shape::tree:
            return {(island - 1) / 2, 2 * island + 1, 2 * island + 2};
        case Shape::random:
        case Shape::none:
            break;
    }
    std::vector<int> along_cycles;
    along_cycles.reserve(cycles_.size());
    for (const Cycle& cycle : cycles_) {
        along_cycles.push_back(cycle.islands[wrapped(cycle.places[island] + direction, islands_)]);
    }
    return along_cycles;
}

}  // namespace flowisle
