// The best move of one job when each position bears a handicap. With random handicaps that draws a
// position, and the scan is as quick as one for the plain best.
#pragma once

#include <flowisle/problems/sums/sums.hpp>

#include <memory>
#include <span>

namespace flowisle {

/// For one thread.
class HandicappedMoves {
public:
    virtual ~HandicappedMoves() = default;

    /// Handicaps are not negative.
    virtual void set_handicaps(std::span<const Time> handicaps) = 0;

    /// The move of the job at `from` with the least sum of cost and handicap, if that is below the
    /// sum for staying. Standing before the job now at k bears handicap `offset` + k, and the end
    /// counts as k = n. The cost given is the true one. A move is passed over if its handicap
    /// and what the job adds to the cost do not fit a lane, whose width the instance alone decides.
    virtual Move best_move(const Solution& solution, int from, int offset) = 0;
};

std::unique_ptr<HandicappedMoves> handicapped_moves(const LatenessSum& problem);

}  // namespace flowisle
