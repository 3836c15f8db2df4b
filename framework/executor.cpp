#include <flowisle/framework/executor.hpp>

#include <flowisle/framework/team.hpp>

namespace flowisle {

std::vector<TaskResult> ThreadExecutor::run(int count, const Task& task, Deadline& deadline) {
    std::vector<TaskResult> results(count);
    std::vector<Deadline> copies(threads_, deadline.for_worker());
    run_tasks(count, threads_, [&](int index, int worker) {
        results[index] = task(index, worker, worker == 0 ? deadline : copies[worker]);
    });
    return results;
}

}  // namespace flowisle
