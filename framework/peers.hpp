// The copies of one search on all ranks, for work that they do together within a step.
#pragma once

#include <flowisle/framework/budget.hpp>

#include <optional>
#include <string>

namespace flowisle {

/// All must make the same calls in the same order, on the thread that runs the search. One that
/// stops doing so must be about to end the trial.
class Peers {
public:
    virtual ~Peers() = default;

    virtual int count() const = 0;
    virtual int index() const = 0;

    /// Sends to the peer `distance` places further round, and waits for the message of the one as
    /// far back. Empty if the deadline expires first. Once it has, nothing is sent or taken: the
    /// caller may have left out calls that the others still make.
    virtual std::optional<std::string> shift(int distance, std::string message,
                                             Deadline& deadline) = 0;
};

}  // namespace flowisle
