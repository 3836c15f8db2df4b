// OpenMP teams, behind two calls that carry exceptions back to the caller.
#pragma once

#include <functional>

namespace flowisle {

/// Runs work(0), ..., work(members - 1), side by side as far as OpenMP grants threads. Member 0
/// runs on the calling thread. If some throw, the lowest member's exception is thrown here.
void run_team(int members, const std::function<void(int member)>& work);

/// Runs task(index, member) for every index below `count`; each member takes the next free index.
void run_tasks(int count, int threads, const std::function<void(int index, int member)>& task);

/// How many of `threads` are worth a team just now. While other processes take its CPUs, a team
/// mostly waits for a member that is not running, so this gives fewer for a while.
int usable_threads(int threads);

}  // namespace flowisle
