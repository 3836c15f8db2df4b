// Who sends migrants to whom.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace flowisle {

enum class Shape { ring, biring, torus, hypercube, complete, tree, random, none };

/// In the order of Shape.
const std::vector<std::string>& shape_names();

/// A fixed graph on any number of islands, which count from 0. No island is its own neighbour, and
/// in every shape but `none` each can reach all others. docs/islands.md draws them.
class Topology {
public:
    /// Only a random topology depends on the seed.
    Topology(Shape shape, int islands, std::uint64_t seed);

    /// In rising order.
    std::vector<int> destinations(int island) const { return neighbours(island, +1); }
    std::vector<int> sources(int island) const { return neighbours(island, -1); }

private:
    struct Cycle {
        std::vector<int> islands;
        std::vector<int> places;
    };

    std::vector<int> neighbours(int island, int direction) const;
    std::vector<int> links(int island, int direction) const;

    Shape shape_;
    int islands_;
    std::vector<Cycle> cycles_;
};

}  // namespace flowisle
