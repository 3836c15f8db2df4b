// All ranks of the program: how they start, and how they end together.
#pragma once

#include <flowisle/transport/communicator.hpp>

#include <functional>
#include <string>

namespace flowisle {

/// Every rank while run_on_ranks() runs under a launcher, and otherwise this process alone.
Communicator& world();

/// Unwinds a rank because another one has failed. It is no std::exception, so that a handler for
/// this rank's own failures lets it through.
struct PeerFailed {};

/// How a rank ended: its exit status, and the cause if it failed.
struct Ending {
    int status = 0;
    std::string failure{};

    auto fields() { return std::tie(status, failure); }
};

/// Runs `work` on every rank, with MPI started only under a launcher, since starting it takes
/// most of a second. The first failure ends all ranks, and is given to `report` on one of them.
/// All return that failure's status, or else the highest. Call it once.
int run_on_ranks(const std::function<Ending()>& work,
                 const std::function<void(const std::string&)>& report);

}  // namespace flowisle
