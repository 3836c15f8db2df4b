#include "support/support.hpp"

#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/algorithms/operators/acceptance.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/sums/sums.hpp>
#include <flowisle/problems/taillard.hpp>
#include <flowisle/problems/varied.hpp>

#include <gtest/gtest.h>

namespace flowisle {
namespace {

// Values that the literature agrees on, as no tie rule matters on these instances.
TEST(Neh, GivesThePublishedMakespans) {
    for (const auto& [name, makespan] :
         {std::pair{"ta001", 1286}, {"ta011", 1680}, {"ta021", 2410}}) {
        EXPECT_EQ(solve(Makespan(*built_in_instance(name)), "makespan", "neh", {}).cost,
                  Cost::of(makespan));
    }
}

TEST(Descents, EndWhereNoMoveImproves) {
    Random rng(1);
    Deadline never;
    for (const int jobs : {1, 2, 31, 33, 70}) {
        const Makespan problem(random_instance(jobs, 5, rng));
        for (const auto descend : {descend_by_insertion, descend_by_blocks}) {
            Scans scans(problem);
            Solution solution{random_sequence(jobs, rng)};
            solution.cost = problem.cost(solution.sequence);
            descend(solution, scans, rng, never);
            EXPECT_EQ(solution.cost, problem.cost(solution.sequence));
            EXPECT_FALSE(
                Scanner(problem).best_move(solution.sequence, {0, jobs}, solution.cost).found());
        }
    }
}

TEST(Metropolis, AcceptsALossOfOneTemperatureOnceInE) {
    Random rng(2);
    int accepted = 0;
    for (int draw = 0; draw < 20'000; ++draw)
        accepted += Metropolis(7).accepts(Cost::of(107), Cost::of(100), rng);
    EXPECT_NEAR(accepted / 20'000.0, 0.3679, 0.015);
    EXPECT_FALSE(Metropolis(1e9).accepts({.violation = 1}, Cost::of(100), rng));
}

TEST(Searches, ReachTheEnumeratedOptimum) {
    Random rng(3);
    for (int round = 0; round < 30; ++round) {
        const int jobs = 1 + rng.below(7);
        const Instance instance =
            random_instance(jobs, 1 + rng.below(6), rng, 0, round % 5 == 0 ? 1 : 99);
        const Makespan makespan(instance);
        const Flowtime flowtime(instance);
        for (const char* name : {"ig", "ig-batch", "ig-batch:d=4,partial=no,ties=first", "auto"}) {
            SCOPED_TRACE(testing::Message() << name << ' ' << round);
            EXPECT_EQ(solve(makespan, "makespan", name, {.iterations = 500}).cost,
                      enumerated_optimum(makespan));
        }
        EXPECT_EQ(solve(flowtime, "flowtime", "auto", {.iterations = 500}).cost,
                  enumerated_optimum(flowtime));
    }
}

TEST(Searches, AutoStartsNoWorseThanNeh) {
    for (int number = 1; number <= 24; ++number) {
        const Instance instance =
            varied_instance({.jobs = 3 * number, .due_dates = true}, 4, number);
        const auto compare = [](const Problem& problem, const char* name) {
            EXPECT_LE(solve(problem, name, "auto", {.iterations = 0}).cost,
                      solve(problem, name, "neh", {}).cost);
        };
        compare(Makespan(instance), "makespan");
        compare(Flowtime(instance), "flowtime");
        compare(Tardiness(instance), "tardiness");
    }
}

TEST(Searches, AnIterationOfAutoIsTheSameWorkOnAnyThreads) {
    const Flowtime problem(taillard_instance(40, 10, 5));
    const auto evaluations = [&](int threads) {
        const auto search = default_catalogue()
                                .algorithm("auto:beam=0", "flowtime")
                                .make({.problem = problem, .threads = threads});
        Driver(*search, {.seconds = 1e4, .iterations = 400}).run();
        return static_cast<double>(search->evaluations());
    };
    EXPECT_NEAR(evaluations(3) / evaluations(1), 1, 0.3);
}

TEST(Searches, GiveOneAnswerWhenScansAreSharedAmongThreads) {
    const Makespan problem(taillard_instance(230, 30, 5));
    ASSERT_GT(problem.scanner()->grain(ScanKind::move, 228), 0);
    for (const char* name : {"ig-batch", "auto"}) {
        EXPECT_EQ(solve(problem, "makespan", name, {.iterations = 40}, 1, 3),
                  solve(problem, "makespan", name, {.iterations = 40}, 1, 1));
    }
}

TEST(Searches, GiveACompleteScheduleHoweverShortTheTime) {
    const Instance instance = taillard_instance(300, 40, 6);
    for (const char* name : {"neh", "ig", "ig-batch", "beam", "auto"}) {
        for (const double seconds : {1e-9, 0.003, 0.05}) {
            const Budget budget{.seconds = seconds};
            EXPECT_EQ(count_of(solve(Makespan(instance), "makespan", name, budget, 1, 2).sequence),
                      300);
            EXPECT_EQ(count_of(solve(Flowtime(instance), "flowtime", name, budget, 1, 2).sequence),
                      300);
        }
    }
}

}  // namespace
}  // namespace flowisle
