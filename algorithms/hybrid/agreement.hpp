// What peers must all know before they go on.
#pragma once

#include <flowisle/framework/peers.hpp>
#include <flowisle/framework/problem.hpp>

namespace flowisle {

/// Collective: the least of all peers' values, or of those heard before the deadline.
double least_among(Peers& peers, double value, Deadline& deadline);
Solution best_among(Peers& peers, const Problem& problem, Solution solution, Deadline& deadline);

}  // namespace flowisle
