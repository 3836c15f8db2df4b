#include <flowisle/algorithms/greedy/parallel_walk.hpp>

#include <flowisle/framework/team.hpp>

#include <mutex>

namespace flowisle {

ParallelWalk::ParallelWalk(const SearchContext& context)
    : problem_(context.problem),
      seed_(context.seed),
      threads_(context.threads),
      members_(threads_) {}

std::int64_t ParallelWalk::walk(const Rebuild& rebuild, const Solution& current,
                                const std::function<void(const Solution&)>& judge,
                                Deadline& deadline) {
    constexpr int kIterationsEach = 32;
    const Deadline shared = deadline.for_worker();
    std::mutex mutex;
    int left = kIterationsEach * threads_;
    std::int64_t evaluations = 0;
    run_team(size(), [&](int index) {
        std::unique_ptr<Member>& member = members_[index];
        if (!member)
            member = std::make_unique<Member>(
                Member{Scans(problem_), Random(derive_seed(seed_, index))});
        Deadline copy = shared;
        Deadline& own = index == 0 ? deadline : copy;
        const std::int64_t before = member->scans.evaluations();

        std::unique_lock lock(mutex);
        while (left-- > 0) {
            Solution candidate = current;
            lock.unlock();
            candidate = rebuild(std::move(candidate), member->scans, member->rng, own);
            const bool expired = own.expired();
            lock.lock();
            judge(candidate);
            if (expired) left = 0;
        }
        evaluations += member->scans.evaluations() - before;
    });
    return evaluations;
}

}  // namespace flowisle
