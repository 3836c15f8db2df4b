// Whether a launch has given each thread a CPU of its own.
#pragma once

#include <flowisle/storage/scaling_record.hpp>
#include <flowisle/transport/communicator.hpp>

namespace flowisle {

/// For a host of `cpus` CPUs, whose ranks may use `masks` and each run `threads` threads.
Placement placement_on_host(const std::vector<std::vector<int>>& masks, int threads, double cpus);

/// Collective: the worst of all hosts.
Placement placement_of(Communicator& ranks, int threads);

}  // namespace flowisle
