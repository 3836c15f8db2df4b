#include <flowisle/framework/team.hpp>

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

namespace flowisle {

void run_team(int members, const std::function<void(int)>& work) {
    if (members <= 1) {
        work(0);
        return;
    }
    std::vector<std::exception_ptr> errors(members);
#pragma omp parallel num_threads(members) default(none) shared(members, work, errors)
    for (int member = omp_get_thread_num(); member < members; member += omp_get_num_threads()) {
        try {
            work(member);
        } catch (...) {
            errors[member] = std::current_exception();
        }
    }
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

void run_tasks(int count, int threads, const std::function<void(int, int)>& task) {
    std::atomic<int> next{0};
    run_team(std::min(count, threads), [&](int member) {
        for (int index = next++; index < count; index = next++) task(index, member);
    });
}

}  // namespace flowisle
