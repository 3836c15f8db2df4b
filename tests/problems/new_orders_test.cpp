#include <flowisle/framework/error.hpp>
#include <flowisle/framework/scans.hpp>
#include <flowisle/problems/new_orders/new_orders.hpp>

#include <gtest/gtest.h>

#include "support/orders.hpp"

namespace flowisle {
namespace {

Instance line(std::vector<Job> old_jobs, std::optional<Time> due) {
    return {.jobs = 3,
            .machines = 3,
            .processing = {3, 4, 6, 4, 5, 3, 5, 4, 4},
            .old_jobs = std::move(old_jobs),
            .common_due = due};
}

TEST(NewOrders, CostsTheLastNewJobAndTheLatenessOfTheLastOldOne) {
    // In the order 1, 2, 3 the jobs end at 13, 16 and 20.
    const Sequence order{0, 1, 2};
    EXPECT_EQ(NewOrders(line({0, 1}, 16)).cost(order), (Cost{0, 20}));
    EXPECT_EQ(NewOrders(line({0, 1}, 15)).cost(order), (Cost{1, 20}));
    EXPECT_EQ(NewOrders(line({1, 2}, 20)).cost(order), (Cost{0, 13}));
}

TEST(NewOrders, NeedsOldJobsNewJobsAndADueDate) {
    EXPECT_THROW(NewOrders(line({}, 16)), InputError);
    EXPECT_THROW(NewOrders(line({0}, std::nullopt)), InputError);
    EXPECT_THROW(NewOrders(line({0, 1, 2}, 16)), InputError);
}

TEST(NewOrders, NoFeasibleSequenceBeatsTheBound) {
    Random rng(1);
    for (int round = 0; round < 60; ++round) {
        const NewOrders problem =
            random_orders(random_instance(6, 3, rng), 3, 1 + round / 30.0, rng);
        EXPECT_LE(Cost::of(*problem.lower_bound()), enumerated_optimum(problem));
    }
}

TEST(NewOrders, ScansMatchThePlainEvaluator) {
    Random rng(2);
    for (const int jobs : {2, 3, 7, 31, 32, 33, 70}) {
        for (const int old_jobs : {1, jobs / 2, jobs - 1}) {
            for (const double slack : {-1.0, 1.3, 2.2, 1e4}) {
                SCOPED_TRACE(testing::Message() << jobs << ' ' << old_jobs << ' ' << slack);
                const int machines = 1 + rng.below(4);
                const Instance instance =
                    random_instance(jobs, machines, rng, 0, jobs % 2 ? 3 : 99);
                expect_scans_match_plain(random_orders(instance, old_jobs, slack, rng), rng);
            }
        }
    }
}

// Searches keep the old jobs near the front, where random sequences never have them.
TEST(NewOrders, EveryJobsBestMoveIsRightWhenTheOrdersBarelyMix) {
    Random rng(3);
    const NewOrders problem = random_orders(random_instance(100, 3, rng), 45, 1.1, rng);
    Scanner plain(problem);
    const auto fast = problem.scanner();
    for (const bool old_first : {true, false}) {
        Sequence sequence = random_sequence(100, rng);
        std::stable_partition(sequence.begin(), sequence.end(),
                              [&](Job job) { return problem.is_old(job) == old_first; });
        for (const int stray_to : {10, 63, 64, 99}) {
            move_job(sequence, 10, stray_to);
            for (int from = 0; from < 100; ++from) {
                EXPECT_EQ(fast->best_move(sequence, {from, from + 1}, Cost::worst()),
                          plain.best_move(sequence, {from, from + 1}, Cost::worst()));
            }
        }
    }
}

TEST(NewOrders, ScansHoldAtTheEdgeOfEachLaneWidth) {
    Random rng(4);
    for (const Time limit : {Time{1} << 16, Time{1} << 32}) {
        // With equal times the makespan of 37 jobs on 4 machines is 40 of them, as is its bound.
        for (const Time time : {limit / 40, limit / 40 + 1, limit}) {
            const Instance instance = random_instance(37, 4, rng, time - 1, time);
            expect_scans_match_plain(random_orders(instance, 18, 1.5, rng), rng);
        }
    }
}

TEST(NewOrders, TheLeastIdleInsertionIsABestOneOnEveryLaneWidth) {
    Random rng(6);
    for (int round = 0; round < 30; ++round) {
        Instance instance = random_instance(40, 4, rng, 1, 5);
        const NewOrders narrow = random_orders(instance, 20, 1.9, rng);
        instance = narrow.instance();
        for (Time& time : instance.processing) time *= 1000;
        *instance.common_due *= 1000;
        const Sequence sequence = random_sequence(40, rng);
        Sequence partial(sequence.begin() + 1, sequence.end());
        const Move idle = narrow.scanner()->least_idle_insertion(partial, sequence[0]);
        EXPECT_EQ(idle.cost, Scanner(narrow).least_idle_insertion(partial, sequence[0]).cost);
        EXPECT_EQ(idle.to,
                  NewOrders(instance).scanner()->least_idle_insertion(partial, sequence[0]).to);
        partial.insert(partial.begin() + idle.to, sequence[0]);
        EXPECT_EQ(idle.cost, narrow.cost(partial));
    }
}

TEST(NewOrders, ThreadsFindTheSameMove) {
    Random rng(5);
    const NewOrders problem = random_orders(random_instance(300, 20, rng), 150, 1.9, rng);
    ASSERT_GT(problem.scanner()->grain(ScanKind::move, 300), 0);
    const Sequence sequence = random_sequence(300, rng);
    EXPECT_EQ(Scans(problem, 3).best_move(sequence, {0, 300}, Cost::worst()),
              Scans(problem, 1).best_move(sequence, {0, 300}, Cost::worst()));
}

}  // namespace
}  // namespace flowisle
