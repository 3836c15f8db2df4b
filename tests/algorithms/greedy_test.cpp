#include "support/support.hpp"

#include <flowisle/algorithms/hybrid/guide_race.hpp>
#include <flowisle/algorithms/operators/acceptance.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/sums/sums.hpp>
#include <flowisle/problems/taillard.hpp>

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

TEST(GuideRace, HalvesItsFieldUntilTheBestGuideIsLeft) {
    GuideRace race({{.urgency = 3}, {.urgency = 0}, {.urgency = 2}, {.urgency = 1}});
    // Two more rounds would follow this one: four guides at width 3, and two at width 9.
    EXPECT_EQ(race.cost_of_one_more_round(), 30);
    int passes = 0;
    for (; !race.decided(); ++passes) race.report(100 + race.guide().urgency, true);
    EXPECT_EQ(passes, 4 + 2);
    EXPECT_EQ(race.guide().urgency, 0);
    EXPECT_EQ(race.ranked(3).urgency, 3);
}

}  // namespace
}  // namespace flowisle
