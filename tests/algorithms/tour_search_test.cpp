#include "support/no_wait.hpp"
#include "support/support.hpp"

#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/algorithms/no_wait/cut_finder.hpp>
#include <flowisle/algorithms/no_wait/tour_search.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/no_wait/generator.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>
#include <flowisle/problems/taillard.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

namespace flowisle {
namespace {

// Too long for a cell of the table of arcs.
constexpr Time kHugeTime = 10'000'000'000;

Budget steps(std::int64_t count) { return {.iterations = count}; }

Candidates candidates_of(const NoWait& problem) {
    Deadline deadline;
    const std::vector<Time> first_arcs(problem.jobs());
    return {problem.arcs(), solve_assignment(problem.arcs(), first_arcs), 0, deadline};
}

// The paper's rule, from the plain timetable.
int cheapest_cut_by_hand(const NoWait& problem, Jobs sequence, int tail, int places) {
    const Arcs& arcs = problem.arcs();
    Sequence stop{arcs.depot()};
    std::vector<Time> start{0};
    const Schedule schedule = problem.schedule(sequence);
    for (const Job job : sequence) {
        stop.push_back(job);
        start.push_back(schedule.operations[job][0].start);
    }
    stop.push_back(arcs.depot());
    const auto d = [&](int i, int j) {
        return std::max(arcs(stop[i], stop[j]), arcs.release(stop[j]) - start[i]);
    };
    const int b = (tail + places - 1) % arcs.nodes();
    std::pair best(std::numeric_limits<Time>::max(), 0);
    for (int u = 0; u < arcs.nodes(); ++u) {
        if ((u - tail + arcs.nodes()) % arcs.nodes() < places) continue;
        best = std::min(best, {d(u, tail + 1) + d(b, u + 1) - d(u, u + 1), u});
    }
    return best.second;
}

TEST(CutFinder, FollowsThePapersRuleOnEveryInstructionSet) {
    Random rng(1);
    for (const char* simd : {"scalar", "sse4", "avx2", "auto"}) {
        limit_simd(simd);
        for (int round = 0; round < 70; ++round) {
            // With the middle size, the arcs fit a lane but the longer makespans do not.
            const Time high = std::array<Time, 5>{3, 9, 99, 50'000'000, kHugeTime}[round % 5];
            const NoWait problem(random_no_wait_instance(2 + round * 2 / 3, rng, high));
            Tour tour(problem.arcs());
            CutFinder finder(tour);
            tour.assign(random_sequence(problem.jobs(), rng));
            finder.follow();
            for (int move = 0; move < 15; ++move) {
                const int tail = rng.below(tour.size());
                const int places = 2 + rng.below(std::min(5, tour.size() - 2));
                const int cut = finder.cheapest_cut({tail, places}, {tail, 6});
                ASSERT_EQ(cut, cheapest_cut_by_hand(problem, tour.sequence(), tail, places))
                    << simd;
                const Cuts cuts = Cuts::at(tail, (tail + places - 1) % tour.size(), cut);
                if (tour.after(cuts).earliest >= tour.makespan()) continue;
                tour.apply(cuts);
                finder.follow(cuts);
            }
        }
    }
}

TEST(Patcher, JoinsAnySubtoursIntoOneTour) {
    Random rng(2);
    for (int round = 0; round < 40; ++round) {
        const NoWait problem(random_no_wait_instance(1 + 2 * round, rng));
        const Candidates candidates = candidates_of(problem);
        const Sequence pairs = random_sequence(problem.jobs() + 1, rng);
        Sequence next(pairs.size());
        for (int at = 0; at < count_of(pairs); ++at) next[pairs[at]] = pairs[at ^ 1];
        Links links = Links::of_successors(next);
        Sequence changed;
        Patcher(candidates).patch(links, changed);
        EXPECT_TRUE(is_permutation(links.sequence(), problem.jobs()));
        EXPECT_EQ(changed.size(), pairs.size() - 2);
    }
}

TEST(EdgeAssembly, ChildrenAreToursThatBeatTheirParentByWhatTheyClaim) {
    Random rng(3);
    Deadline deadline;
    int children = 0;
    for (int round = 0; round < 60; ++round) {
        const NoWait problem(random_no_wait_instance(1 + round, rng, 99));
        const Candidates candidates = candidates_of(problem);
        TourPool pool(problem.jobs() + 1, 2);
        while (pool.size() < 2) {
            const Sequence sequence = random_sequence(problem.jobs(), rng);
            pool.add({Links::of_sequence(sequence), problem.cost(sequence).objective});
        }
        EdgeAssembly assembly(candidates);
        for (int turn = 0; turn < 8; ++turn) {
            const int a = turn % 2;
            const auto child = assembly.mate(pool[a], pool[1 - a], pool, rng, deadline);
            if (!child) continue;
            ++children;
            ASSERT_TRUE(is_permutation(child->links.sequence(), problem.jobs()));
            ASSERT_EQ(problem.cost(child->links.sequence()), Cost::of(child->makespan));
            ASSERT_LT(child->makespan, pool[a].makespan);
            pool.replace(a, *child);
        }
    }
    EXPECT_GT(children, 100);
}

TEST(TourSearch, FindsEnumeratedOptimaAndClaimsNoOthers) {
    Random rng(4);
    int proofs = 0;
    for (int round = 0; round < 300; ++round) {
        const Time high = round % 10 == 0 ? kHugeTime : rng.below(30);
        const NoWait problem(random_no_wait_instance(1 + rng.below(7), rng, high));
        const Cost optimum = enumerated_optimum(problem);
        TourSearch search({problem});
        Driver(search, steps(300)).run();
        ASSERT_EQ(search.best().cost, optimum) << round;
        ASSERT_EQ(problem.cost(search.best().sequence), optimum);
        proofs += search.proved_optimal() ? 1 : 0;
    }
    EXPECT_GT(proofs, 30);
}

TEST(TourSearch, ReachesPublishedOptima) {
    for (const char* name : {"ta001", "ta021", "ta041", "ta071"}) {
        const Instance instance = *built_in_instance(name);
        const Budget budget{.iterations = 3000,
                            .target = default_catalogue().best_known("no-wait", instance.name)};
        const Cost found = solve(NoWait(instance), "no-wait", "auto", budget).cost;
        EXPECT_EQ(found.objective, *budget.target) << name;
    }
}

TEST(TourSearch, BeatsTheMemeticAlgorithmFromCongestedToSparse) {
    for (const Time max_release : {50, 300, 600}) {
        const NoWait problem(no_wait_instance({60, 5, max_release}, 1));
        EXPECT_LT(solve(problem, "no-wait", "auto", steps(500)).cost,
                  solve(problem, "no-wait", "memetic", steps(136)).cost);
    }
}

TEST(TourSearch, GivesTheSameAnswerOnAnyThreads) {
    for (const Time max_release : {0, 50, 600}) {
        const NoWait problem(no_wait_instance({70, 8, max_release}, 2));
        const auto run = [&](int threads) {
            TourSearch search({problem, 3, threads});
            Driver(search, steps(100)).run();
            return std::pair(search.best(), search.evaluations());
        };
        EXPECT_TRUE(run(1) == run(3));
    }
}

TEST(TourSearch, TakesOnlyAnImmigrantThatBeatsItsBest) {
    const NoWait problem(no_wait_instance({60, 5, 400}, 3));
    TourSearch search({problem});
    Driver driver(search, steps(20));
    driver.run(0);
    const Solution first = search.best();
    const Solution good = solve(problem, "no-wait", "auto", steps(300));
    EXPECT_TRUE(search.receive(good, Replacement::worst_if_better));
    EXPECT_FALSE(search.receive(first, Replacement::random));
    driver.run();
    EXPECT_LE(search.best().cost, good.cost);
}

TEST(NoWaitSearches, EndWithASoundSolutionWheneverTheTimeRunsOut) {
    Random rng(5);
    for (const Time high : {Time{99}, kHugeTime}) {
        const NoWait problem(random_no_wait_instance(150, rng, high));
        for (const char* name : {"auto", "bih", "memetic", "memetic:crossover=sax"}) {
            for (const double seconds : {0.0, 3e-4, 1e-3, 3e-3, 3e-2}) {
                const Solution found = solve(problem, "no-wait", name, {.seconds = seconds}, 1, 2);
                EXPECT_GE(found.cost.objective, problem.lower_bound());
            }
        }
    }
}

}  // namespace
}  // namespace flowisle
