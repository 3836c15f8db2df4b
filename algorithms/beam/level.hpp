// Which jobs each node of a beam's level has placed, whatever the objective.
#pragma once

#include <flowisle/algorithms/beam/columns.hpp>
#include <flowisle/algorithms/beam/trail.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace flowisle {

class Level {
public:
    Level(Columns& columns, int jobs);

    std::size_t node_bytes() const;

    /// Becomes the root's level, in a pass with at most `width` nodes on a level.
    void start_pass(int width);

    int size() const { return count_of(steps_); }
    std::span<const Step> steps() const { return steps_; }

    /// Works out a node's open jobs from its parent's. Nodes may be grown side by side.
    void grow(int node);
    /// A bit for each column that the node has not placed.
    const std::uint64_t* open(int node) const { return &open_[words_ * node]; }
    Sequence open_jobs(int node) const;

    /// Notes the side on which a node's children grow, and gives the number of its first column.
    std::uint32_t branch(int node, Side side) {
        sides_[node] = side;
        return static_cast<std::uint32_t>(node) << column_bits_;
    }
    /// The most nodes whose children can be numbered in 32 bits.
    int most_nodes() const { return 1 << (31 - column_bits_); }

    /// Becomes the level of the first `width` children in `ranking`, whose numbers are in the low
    /// halves. With `distinct`, a child is passed over if an earlier one has the same jobs on each
    /// side.
    void descend(std::span<const std::uint64_t> ranking, int width, bool distinct);

private:
    bool first_of_its_kind(std::uint64_t hash);
    void retire_columns();

    Columns& columns_;
    int jobs_;
    int column_bits_;
    std::size_t words_;
    // A random word for each job and side; a node's hash is the sum of those that it has placed.
    std::vector<std::uint64_t> job_hashes_;

    std::vector<Step> steps_;
    std::vector<Side> sides_;
    std::vector<std::uint64_t> open_, parents_open_;
    std::vector<std::uint64_t> hashes_, parents_hashes_;
    std::vector<std::uint32_t> seen_;
};

}  // namespace flowisle
