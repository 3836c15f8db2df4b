// What a communicator needs of MPI. Only mpi.cpp knows how it is done.
#pragma once

#include <flowisle/transport/packing.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace flowisle {

struct Message {
    int source = 0;
    int tag = 0;
    Bytes bytes;
};

/// Carries messages among a group of ranks.
class Link {
public:
    virtual ~Link() = default;

    virtual int rank() const = 0;
    virtual int size() const = 0;

    /// Starts a message on its way, and never waits.
    virtual void send(int to, int tag, Bytes bytes) = 0;

    /// Moves messages along, and returns those that have arrived, each sender's in the order in
    /// which they were sent. Never waits.
    virtual std::vector<Message> collect() = 0;

    /// Whether a message from this rank still needs collect() to be called before it can arrive.
    virtual bool sending() const = 0;

    /// Collective, and spins until all have called it. Without a group, the ranks of each host
    /// make one.
    virtual std::unique_ptr<Link> split(std::optional<int> group) = 0;
};

namespace mpi {

/// Whether this build runs in SimGrid's simulator, which needs no launcher.
bool simulated();

/// The name and version of the library in use. MPI need not have started.
std::string library();

/// The kind that `srun --mpi=` needs for this library; empty if that is the site's default.
std::string srun_kind();

/// Starts MPI, and links all ranks.
std::unique_ptr<Link> start();

/// Ends MPI. Collective.
void finish();

/// Ends every rank at once.
[[noreturn]] void abort(int status);

}  // namespace mpi
}  // namespace flowisle
