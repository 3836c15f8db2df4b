#include <flowisle/jobs/learn.hpp>

#include <flowisle/algorithms/learned/learner.hpp>
#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/interrupt.hpp>
#include <flowisle/framework/team.hpp>

#include <algorithm>

namespace flowisle {
namespace {

constexpr int kSetAsideEvery = 5;
constexpr int kMostSetAside = 100;

using Numbers = std::vector<double>;

// The ranks take the tasks in turn, and all get all of the results.
std::vector<Numbers> shared_out(int count, int threads, Communicator& ranks,
                                const std::function<Numbers(int index)>& task) {
    const int size = ranks.size();
    std::vector<Numbers> mine((count - ranks.rank() + size - 1) / size);
    run_tasks(count_of(mine), threads,
              [&](int turn, int) { mine[turn] = task(ranks.rank() + turn * size); });
    std::vector<Numbers> all(count);
    int rank = 0;
    for (const Bytes& bytes : ranks.all_gather(pack(mine))) {
        int index = rank++;
        for (Numbers& result : unpack<std::vector<Numbers>>(bytes))
            all[std::exchange(index, index + size)] = std::move(result);
    }
    return all;
}

void compare_models(const learned::Model& first, const std::vector<const Problem*>& problems,
                    int threads, Communicator& ranks, Learned& result) {
    const auto pairs = shared_out(count_of(problems), threads, ranks, [&](int index) {
        return Numbers{mean_objective(first, *problems[index]),
                       mean_objective(result.model, *problems[index])};
    });
    result.set_aside = count_of(pairs);
    for (const Numbers& pair : pairs) {
        const double fall = pair[0] - pair[1];
        if (fall == 0) continue;
        ++(fall > 0 ? result.better : result.worse);
        result.gain += 100 * fall / std::max(pair[0], pair[1]) / result.set_aside;
    }
}

}  // namespace

Learned learn(const learned::Model& first, const std::vector<const Problem*>& problems,
              const LearnOptions& options, Communicator& ranks) {
    const int count = count_of(problems);
    if (count < 2) throw InputError("learning needs two instances or more: one is set aside");
    const int every = std::max(std::min(kSetAsideEvery, count), count / kMostSetAside);
    std::vector<const Problem*> training;
    std::vector<const Problem*> set_aside;
    for (int k = 0; k < count; ++k)
        ((k + 1) % every == 0 ? set_aside : training).push_back(problems[k]);

    learned::Learner learner(first, training, options.seed);
    const double start = now();
    Deadline deadline(options.seconds);
    for (double share = 0; share < 1;) {
        const auto slopes =
            shared_out(learned::Learner::kTrials, options.threads, ranks, [&](int trial) {
                Deadline own = deadline.for_worker();
                return learner.run_trial(trial, own);
            });
        if (std::ranges::any_of(slopes, &Numbers::empty)) break;
        learner.update(slopes, share);
        if (options.generations) {
            share = static_cast<double>(learner.generations()) /
                    static_cast<double>(*options.generations);
        }
        if (options.seconds) {
            share = std::max(
                share, unpack<double>(ranks.broadcast(pack((now() - start) / *options.seconds))));
        }
        if (options.on_generation)
            options.on_generation(learner.generations(), std::min(1.0, share));
    }

    Learned result{learner.model(), learner.generations(), ranks.sum(stop_requested() ? 1 : 0) > 0};
    if (!result.interrupted) compare_models(first, set_aside, options.threads, ranks, result);
    return result;
}

}  // namespace flowisle
