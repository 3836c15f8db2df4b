// The assignment relaxation of a tour, solved by Bertsekas's auction with epsilon-scaling.
#pragma once

#include <flowisle/problems/no_wait/arcs.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace flowisle {

/// Gives each node a successor other than itself, at the least total cost. Unlike a tour, the arcs
/// may form several cycles.
struct Assignment {
    /// Arcs are multiplied by this, so that prices are whole numbers.
    Time scale = 1;
    /// A node's price makes the arcs into it dearer. At these prices each node's successor is about
    /// its cheapest, so they rank a node's arcs by reduced cost.
    std::vector<Time> price;
    /// Like the prices, from the last round that was finished; empty if none was.
    Sequence successor;
    /// Empty if the auction was stopped early.
    std::optional<Time> optimum;
};

/// Asked every few microseconds, with the cells of the table or the instance that were read so far.
using StopAuction = std::function<bool(std::int64_t work)>;

/// The arc from the depot to job j costs `first_arcs[j]`. Each round refines the last, so the
/// prices of a stopped auction are still of use.
Assignment solve_assignment(const Arcs& arcs, std::span<const Time> first_arcs,
                            const StopAuction& stop = {});

}  // namespace flowisle
