#include "support/no_wait.hpp"

#include "support/support.hpp"

#include <flowisle/framework/error.hpp>
#include <flowisle/problems/no_wait/assignment.hpp>
#include <flowisle/problems/no_wait/bounds.hpp>
#include <flowisle/problems/no_wait/generator.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>
#include <flowisle/problems/no_wait/tour.hpp>

#include <gmock/gmock.h>

#include <algorithm>
#include <limits>
#include <set>

namespace flowisle {
namespace {

// Too long for a cell of the table of arcs.
constexpr Time kHugeTime = 10'000'000'000;

// The paper counts the depot as job 1, so its jobs 2, 3 and 4 are our 0, 1 and 2.
Instance figure_1() {
    return {.jobs = 3,
            .machines = 3,
            .processing = {3, 4, 6, 4, 5, 3, 5, 4, 4},
            .setup = {0, 2, 1, 2, 0, 3, 4, 1, 0,    // machine 1
                      0, 1, 3, 1, 0, 2, 3, 2, 0,    // machine 2
                      0, 3, 2, 2, 0, 1, 1, 3, 0}};  // machine 3
}

TEST(NoWait, GivesTheCostMatrixAndTheOptimumOfFigure1) {
    const NoWait problem(figure_1());
    const Sequence nodes{problem.arcs().depot(), 0, 1, 2};
    const std::vector<std::vector<Time>> printed{
        {-1, 0, 0, 0}, {13, -1, 7, 6}, {12, 7, -1, 7}, {13, 9, 7, -1}};
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) {
            if (row == column) continue;
            EXPECT_EQ(problem.arcs()(nodes[row], nodes[column]), printed[row][column]);
        }
    }
    EXPECT_EQ(problem.cost(Sequence{0, 2, 1}), Cost::of(25));
    EXPECT_EQ(enumerated_optimum(problem), Cost::of(25));
}

TEST(NoWait, TheReductionAndTheTimetableAgreeWithASimulationOfTheMachines) {
    Random rng(1);
    for (int round = 0; round < 400; ++round) {
        const NoWait problem(random_no_wait_instance(1 + rng.below(14), rng));
        const Sequence sequence = random_sequence(problem.jobs(), rng);
        const auto simulated = simulate_no_wait(problem.instance(), sequence);
        const Schedule schedule = problem.schedule(sequence);
        for (int length = 1; length <= problem.jobs(); ++length) {
            const Job job = sequence[length - 1];
            const Jobs partial = Jobs(sequence).first(length);
            ASSERT_EQ(problem.cost(partial), Cost::of(simulated[job].back().end));
            ASSERT_EQ(problem.arcs().makespan(partial), simulated[job].back().end);
            for (int machine = 0; machine < problem.instance().machines; ++machine) {
                const Operation& ours = schedule.operations[job][machine];
                ASSERT_EQ(ours.start, simulated[job][machine].start);
                ASSERT_EQ(ours.end, simulated[job][machine].end);
                ASSERT_EQ(ours.setup, simulated[job][machine].setup);
            }
        }
    }
}

TEST(NoWait, RefusesSetupsAndReleaseDatesOfTheWrongShape) {
    const auto refused_for = [](const char* cause) {
        return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
    };
    Instance instance = figure_1();
    instance.release = {1, 2};
    EXPECT_THAT([&] { return NoWait(instance).jobs(); }, refused_for("2 release dates"));
    instance.setup.pop_back();
    EXPECT_THAT([&] { return NoWait(instance).jobs(); }, refused_for("26 setup times"));
    EXPECT_THAT([] { return no_wait_instance({10'000, 500, 50}, 1); }, refused_for("too large"));
}

TEST(NoWaitScans, MatchThePlainEvaluatorWithAndWithoutATable) {
    Random rng(2);
    int untabulated = 0;
    for (int round = 0; round < 40; ++round) {
        const Time high = round % 4 == 0 ? kHugeTime : 9;
        const NoWait problem(random_no_wait_instance(1 + round / 2, rng, high));
        untabulated += problem.arcs().tabulated() ? 0 : 1;
        expect_scans_match_plain(problem, rng);
    }
    EXPECT_GE(untabulated, 9);
}

TEST(NoWaitTour, JudgesEveryExchangeAsAFullPassDoes) {
    Random rng(3);
    for (int round = 0; round < 150; ++round) {
        const Time high = round % 8 == 0 ? kHugeTime : 9;
        const NoWait problem(random_no_wait_instance(2 + rng.below(25), rng, high));
        Sequence sequence = random_sequence(problem.jobs(), rng);
        Tour tour(problem.arcs());
        tour.assign(sequence);
        for (int move = 0; move < 30; ++move) {
            const Sequence places = random_sequence(tour.size(), rng);
            const Cuts cuts = Cuts::at(places[0], places[1], places[2]);
            const auto jobs = sequence.begin();
            std::rotate(jobs + cuts.first, jobs + cuts.second, jobs + cuts.third);
            const Cost cost = problem.cost(sequence);
            ASSERT_EQ(tour.after(cuts).earliest, cost.objective);
            ASSERT_LE(tour.at_best_after(cuts).earliest, cost.objective);
            tour.apply(cuts);
            ASSERT_EQ(tour.solution(), (Solution{sequence, cost}));
            const Schedule schedule = problem.schedule(sequence);
            for (const Job job : sequence) {
                ASSERT_EQ(tour.start(tour.position(job)), schedule.operations[job][0].start);
            }
        }
    }
}

TEST(NoWaitBounds, NeverExceedAnEnumeratedOptimum) {
    Random rng(4);
    int assignment_meets = 0;
    int release_meets = 0;
    for (int round = 0; round < 600; ++round) {
        const Time high = round % 10 == 0 ? kHugeTime : 1 + rng.below(20);
        const NoWait problem(random_no_wait_instance(1 + rng.below(7), rng, high));
        const Time optimum = enumerated_optimum(problem).objective;
        ASSERT_LE(assignment_bound(problem.arcs()), optimum);
        ASSERT_LE(release_bound(problem.arcs()), optimum);
        ASSERT_LE(problem.lower_bound(), optimum);
        if (problem.jobs() < 4) continue;
        assignment_meets += assignment_bound(problem.arcs()) == optimum ? 1 : 0;
        release_meets += release_bound(problem.arcs()) == optimum ? 1 : 0;
    }
    EXPECT_GT(assignment_meets, 20);
    EXPECT_GT(release_meets, 20);
}

TEST(NoWaitBounds, OfFigure1WithReleaseDates) {
    Instance instance = figure_1();
    instance.release = {2, 30, 31};
    const NoWait problem(instance);
    // The cheapest assignment is the optimal tour, 25, and nothing starts before 2.
    EXPECT_EQ(assignment_bound(problem.arcs()), 27);
    // From 30 on, two jobs are to come: an arc of 7, and then the shorter job's 12.
    EXPECT_EQ(release_bound(problem.arcs()), 49);
    EXPECT_EQ(problem.lower_bound(), 49);
}

TEST(NoWaitAssignment, IsTheCheapestOfAllWithoutLoops) {
    Random rng(5);
    for (int round = 0; round < 150; ++round) {
        const Time high = round % 10 == 0 ? kHugeTime : 1 + rng.below(99);
        const NoWait problem(random_no_wait_instance(1 + rng.below(6), rng, high));
        const Arcs& arcs = problem.arcs();
        const auto price_of = [&](const Sequence& next) {
            Time sum = 0;
            for (Job node = 0; node < arcs.nodes(); ++node) {
                if (next[node] == node) return std::numeric_limits<Time>::max();
                sum += arcs(node, next[node]);
            }
            return sum;
        };
        Sequence next = identity_sequence(arcs.nodes());
        Time least = price_of(next);
        while (std::next_permutation(next.begin(), next.end())) {
            least = std::min(least, price_of(next));
        }
        const std::vector<Time> first_arcs(problem.jobs());
        const Assignment found = solve_assignment(arcs, first_arcs);
        ASSERT_EQ(found.optimum, least);
        ASSERT_EQ(price_of(found.successor), least);
    }
}

TEST(NoWaitGenerator, FollowsThePapersRecipe) {
    EXPECT_EQ(no_wait_classes().size(), 54);
    const NoWaitClass kind{.jobs = 200, .machines = 3, .max_release = 4};
    const Instance instance = no_wait_instance(kind, 7);
    const auto values = [](const auto& times) { return std::set(times.begin(), times.end()); };
    EXPECT_EQ(values(instance.processing), (std::set<Time>{5, 6, 7, 8, 9, 10}));
    EXPECT_EQ(values(instance.release), (std::set<Time>{1, 2, 3, 4}));
    EXPECT_EQ(values(instance.setup), (std::set<Time>{0, 1, 2, 3, 4, 5}));
    // The zeros are the diagonals.
    EXPECT_EQ(std::count(instance.setup.begin(), instance.setup.end(), 0), 200 * 3);
    EXPECT_EQ(instance.setup_time(2, 17, 17), 0);
    EXPECT_TRUE(instance == no_wait_instances(kind, 5)[2]);
    EXPECT_NE(instance.processing, no_wait_instance(kind, 8).processing);
    EXPECT_TRUE(no_wait_instance({5, 2, 0}, 1).release.empty());
}

}  // namespace
}  // namespace flowisle
