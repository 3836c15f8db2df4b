// Carries migrants and news between the schedulers of different ranks.
#pragma once

#include <flowisle/islands/scheduler.hpp>

namespace flowisle::islands {

/// For the main thread alone. A batch goes once to each rank that has a destination of it. News
/// spreads along a binary tree, so no rank talks to more than three others about it.
class MigrationChannel {
public:
    MigrationChannel(IslandScheduler& scheduler, Communicator& ranks)
        : scheduler_(scheduler), ranks_(ranks) {}

    /// Sends what waits, and delivers what has come. Never waits.
    void exchange();

    /// Collective, after a rank's last turn: the stop decision of all ranks. No message stays under
    /// way. `serving` must call exchange(), for the ranks that still search; `waiting` must not.
    StopDecision conclude(const Meanwhile& serving, const Meanwhile& waiting);

private:
    void deliver(const Message& message);

    IslandScheduler& scheduler_;
    Communicator& ranks_;
    StopDecision told_;
};

}  // namespace flowisle::islands
