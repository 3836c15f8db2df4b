// The Executor contract: independent tasks, run wherever there is room.
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/framework/solution.hpp>

#include <cstdint>
#include <functional>
#include <vector>

namespace flowisle {

struct TaskResult {
    Solution solution;
    std::int64_t evaluations = 0;
};

/// Does task `index` on thread `worker` of this process. It may use that worker's scratch space,
/// but its result must depend only on `index` and on state that no task changes: on ranks, every
/// rank holds the same search, runs some of the tasks and receives all of the results.
using Task = std::function<TaskResult(int index, int worker, Deadline& deadline)>;

class Executor {
public:
    virtual ~Executor() = default;

    /// Tasks are given worker numbers below this.
    virtual int workers() const = 0;

    /// Runs the tasks 0 to count - 1 and returns their results in that order. On ranks, every copy
    /// of the search must make the same calls, so none may depend on the deadline; it throws if
    /// they differ.
    virtual std::vector<TaskResult> run(int count, const Task& task, Deadline& deadline) = 0;
};

/// Runs tasks on OpenMP threads.
class ThreadExecutor final : public Executor {
public:
    explicit ThreadExecutor(int threads) : threads_(threads) {}

    int workers() const override { return threads_; }
    std::vector<TaskResult> run(int count, const Task& task, Deadline& deadline) override;

private:
    int threads_;
};

}  // namespace flowisle
