// Carries migrants and news between the harbours of different ranks.
#pragma once

#include <flowisle/islands/harbour.hpp>

namespace flowisle::islands {

/// For the main thread alone. A batch goes once to each rank that has a destination of it. News
/// spreads along a binary tree, so no rank talks to more than three others about it.
class Ferry {
public:
    Ferry(Harbour& harbour, Communicator& ranks) : harbour_(harbour), ranks_(ranks) {}

    /// Sends what waits, and delivers what has come. Never waits.
    void cross();

    /// Collective, after a rank's last turn: the verdict of all ranks. No message stays under way.
    /// `serving` must call cross(), for the ranks that still search; `waiting` must not.
    Verdict conclude(const Meanwhile& serving, const Meanwhile& waiting);

private:
    void unload(const Message& message);

    Harbour& harbour_;
    Communicator& ranks_;
    Verdict told_;
};

}  // namespace flowisle::islands
