#include <flowisle/algorithms/genetic/steady_state.hpp>
#include <flowisle/algorithms/new_orders/initial_solution.hpp>
#include <flowisle/algorithms/new_orders/refreshing_vns.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/sums/sums.hpp>

#include <gtest/gtest.h>

#include <set>

#include "support/orders.hpp"

namespace flowisle {
namespace {

constexpr const char* kSearches[] = {"ig", "sgat", "rvns", "auto"};

// The first `old_jobs` are due `margin` after the earliest time at which they can end.
NewOrders due_after_optimum(Instance instance, int old_jobs, Time margin) {
    instance.old_jobs = identity_sequence(old_jobs);
    const Makespan alone(only_jobs(instance, instance.old_jobs));
    instance.common_due = enumerated_optimum(alone).objective + margin;
    return NewOrders(instance);
}

TEST(NewOrdersSearches, ReachTheEnumeratedOptimumForTightAndLooseDueDates) {
    Random rng(1);
    for (int round = 0; round < 6; ++round) {
        const Instance instance = random_instance(7, 2 + round % 4, rng);
        for (const Time margin : {0, 30, 120, 250, 10'000}) {
            const NewOrders problem = due_after_optimum(instance, 3 + round % 2, margin);
            const Cost optimum = enumerated_optimum(problem);
            ASSERT_TRUE(optimum.feasible());
            for (const char* name : kSearches) {
                const Budget budget{.iterations = 20'000,
                                    .target = problem.value(optimum.objective)};
                EXPECT_EQ(solve(problem, "new-orders", name, budget).cost, optimum)
                    << name << " in round " << round << " with margin " << margin;
            }
        }
    }
}

TEST(NewOrdersSearches, SayByHowMuchAnImpossibleDueDateIsMissed) {
    Random rng(2);
    const NewOrders problem = due_after_optimum(random_instance(7, 3, rng), 4, -5);
    for (const char* name : kSearches) {
        EXPECT_EQ(solve(problem, "new-orders", name, {.iterations = 300}).cost.violation, 5)
            << name;
    }
}

TEST(NewOrdersSearches, MeetADueDateThatTheFirstSolutionMisses) {
    Random rng(3);
    int missed = 0;
    for (int round = 0; round < 12; ++round) {
        const NewOrders problem = due_after_optimum(random_instance(11, 8, rng), 7, 0);
        if (solve(problem, "new-orders", "neh", {}).cost.feasible()) continue;
        ++missed;
        for (const char* name : kSearches) {
            const Budget first_feasible{.iterations = 50'000, .target = 1e9};
            EXPECT_TRUE(solve(problem, "new-orders", name, first_feasible).cost.feasible()) << name;
        }
    }
    EXPECT_GT(missed, 0);
}

TEST(NewOrdersSearches, DependOnNeitherThreadsNorVectors) {
    Random rng(4);
    const NewOrders problem = random_orders(random_instance(70, 60, rng), 35, 1.1, rng);
    for (const char* name : kSearches) {
        limit_simd("scalar");
        const Solution plain = solve(problem, "new-orders", name, {.iterations = 4});
        limit_simd("auto");
        EXPECT_EQ(solve(problem, "new-orders", name, {.iterations = 4}, 1, 2), plain) << name;
    }
}

TEST(InitialSolution, IsNehOnTheOldJobsAndThenOnTheNewOnesBehindThem) {
    Random rng(5);
    const NewOrders problem = random_orders(random_instance(16, 5, rng), 8, 1.4, rng);
    const Makespan makespan(problem.instance());
    Scanner plain(makespan);
    Sequence expected;
    for (const Sequence& jobs : {problem.old_jobs(), problem.new_jobs()}) {
        const int first = count_of(expected);
        for (const Job job : jobs) {
            const Range behind{first, count_of(expected) + 1};
            const int place = plain.best_insertion(expected, job, behind, Cost::worst()).to;
            expected.insert(expected.begin() + place, job);
        }
    }
    EXPECT_EQ(solve(problem, "new-orders", "neh", {}).sequence, expected);
}

TEST(RefreshingVns, EscapePutsMostOfAnOrderFirstAndKeepsTheRestInOrder) {
    Random rng(6);
    Sequence upper_half;
    for (Job job = 20; job < 40; ++job) upper_half.push_back(job);
    std::set<int> drawn;
    for (int round = 0; round < 100; ++round) {
        Sequence sequence = identity_sequence(40);
        escape(sequence, upper_half, rng);
        const int count = position_of(sequence, 0);
        drawn.insert(count);
        EXPECT_TRUE(is_permutation(sequence, 40));
        EXPECT_TRUE(std::is_sorted(sequence.begin() + count, sequence.end()));
    }
    EXPECT_EQ(drawn, (std::set{15, 16, 17, 18}));
}

// Jobs of length one on one machine end at their positions.
NewOrders unit_jobs(std::vector<Job> old_jobs, Time due) {
    return NewOrders({.jobs = 6,
                      .machines = 1,
                      .processing = std::vector<Time>(6, 1),
                      .old_jobs = std::move(old_jobs),
                      .common_due = due});
}

TEST(RefreshingVns, RepairMovesOnlyTheOldJobsThatAreLate) {
    Random rng(7);
    std::set<int> places;
    for (int round = 0; round < 100; ++round) {
        Sequence sequence = identity_sequence(6);
        scatter_tardy_jobs(sequence, unit_jobs({0, 2, 4}, 3), rng);
        places.insert(position_of(sequence, 4));
        std::erase(sequence, 4);
        EXPECT_EQ(sequence, (Sequence{0, 1, 2, 3, 5}));
    }
    EXPECT_EQ(places.size(), 6U);
}

TEST(RefreshingVns, AnOldJobMayStandWhereItMeetsTheDueDate) {
    for (const int due : {0, 1, 4, 6, 9}) {
        const Range positions = punctual_positions(Sequence{1, 2, 3, 4, 5}, 0, unit_jobs({0}, due));
        EXPECT_EQ(positions.last, std::min(due, 6));
    }
}

TEST(SteadyStateGenetic, FitnessHasThreeStates) {
    const auto fitness = [](Cost a, Cost b, Cost c) {
        return three_state_fitness(std::vector<Solution>{{{}, a}, {{}, b}, {{}, c}});
    };
    EXPECT_EQ(fitness({0, 30}, {0, 10}, {0, 20}), (std::vector<Time>{30, 10, 20}));
    EXPECT_EQ(fitness({0, 30}, {4, 10}, {0, 20}), (std::vector<Time>{30, 40, 20}));
    EXPECT_EQ(fitness({1, 30}, {4, 10}, {2, 20}), (std::vector<Time>{1, 4, 2}));
}

TEST(SteadyStateGenetic, CrossoverFillsTheMiddleInTheOtherParentsOrder) {
    EXPECT_EQ(two_point_crossover(Sequence{0, 1, 2, 3, 4, 5}, Sequence{3, 5, 1, 0, 4, 2}, {1, 4}),
              (Sequence{0, 3, 1, 2, 4, 5}));
}

TEST(SteadyStateGenetic, KeepsAFullPopulationWithoutClones) {
    Random rng(8);
    const Makespan problem(random_instance(8, 4, rng));
    SteadyStateGenetic search({problem}, Parameters("sgat", SteadyStateGenetic::parameters(), ""));
    Deadline never;
    search.start(never);
    for (int pair = 0; pair < 2000; ++pair) search.step(never);
    std::set<Sequence> distinct;
    for (const Solution& member : search.population()) {
        EXPECT_EQ(member.cost, problem.cost(member.sequence));
        distinct.insert(member.sequence);
    }
    EXPECT_EQ(distinct.size(), 50U);
    EXPECT_FALSE(search.receive(search.best(), Replacement::random));
}

TEST(SteadyStateGenetic, SolvesOtherProblems) {
    Random rng(9);
    const Instance instance = random_instance(7, 4, rng);
    const Makespan makespan(instance);
    const Flowtime flowtime(instance);
    const Budget budget{.iterations = 3000};
    EXPECT_EQ(solve(makespan, "makespan", "sgat", budget).cost, enumerated_optimum(makespan));
    EXPECT_EQ(solve(flowtime, "flowtime", "sgat", budget).cost, enumerated_optimum(flowtime));
}

}  // namespace
}  // namespace flowisle
