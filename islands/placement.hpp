// Which rank runs which island.
#pragma once

#include <flowisle/framework/scanner.hpp>

#include <cstdint>

namespace flowisle::islands {

/// Each rank gets a run of neighbouring islands, so that most edges of a ring stay within a rank.
/// With more ranks than islands, the spare ranks are spread evenly between those that have one.
struct Placement {
    std::int64_t islands = 1;
    std::int64_t ranks = 1;

    int rank_of(int island) const { return static_cast<int>(island * ranks / islands); }
    Range islands_on(int rank) const { return {first_from(rank), first_from(rank + 1)}; }
    /// The last island on this rank or before it: the one that a spare rank helps.
    int island_helped_by(int rank) const { return first_from(rank + 1) - 1; }

private:
    int first_from(int rank) const {
        return static_cast<int>((rank * islands + ranks - 1) / ranks);
    }
};

}  // namespace flowisle::islands
