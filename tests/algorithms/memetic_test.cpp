#include "support/no_wait.hpp"
#include "support/support.hpp"

#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/algorithms/memetic/memetic.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/no_wait/generator.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>
#include <flowisle/problems/sums/sums.hpp>

#include <gmock/gmock.h>

#include <algorithm>
#include <set>

namespace flowisle {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

Parameters memetic_parameters(std::string_view text = "") {
    return {"memetic", Memetic::parameters(), text};
}

Budget generations(std::int64_t count) { return {.iterations = count}; }

// With the arc out of the depot, which is numbered after the jobs.
std::set<std::pair<Job, Job>> arcs_of(Jobs sequence) {
    std::set<std::pair<Job, Job>> arcs;
    Job last = count_of(sequence);
    for (const Job job : sequence) arcs.emplace(std::exchange(last, job), job);
    return arcs;
}

Time difference(Job from, Time /*start*/, Job to) { return std::abs(from - to); }

TEST(Crossover, PmxGivesThePapersExample) {
    const Child child = partially_matched_crossover(Sequence{0, 1, 3, 2, 4, 5, 6},
                                                    Sequence{5, 6, 3, 0, 2, 4, 1}, {2, 5});
    EXPECT_THAT(child.sequence, ElementsAre(5, 6, 3, 2, 4, 0, 1));
    EXPECT_THAT(child.critical, ElementsAre(0));
}

TEST(Crossover, OxFillsInTheOtherParentsOrderFromTheSecondCut) {
    const Child child =
        order_crossover(Sequence{0, 1, 3, 2, 4, 5, 6}, Sequence{5, 6, 3, 0, 2, 4, 1}, {2, 5});
    EXPECT_THAT(child.sequence, ElementsAre(6, 0, 3, 2, 4, 1, 5));
}

TEST(Crossover, DpxKeepsCommonArcsAndShunsTheParentsOthers) {
    // The fragments are (0 1), (2 3), (4) and (5). From the depot, 6, the nearest is 5; from 5,
    // the second parent goes to 4, so 2 is next; from 3 the parents go to 4 and 0, and 4 is nearer.
    Deadline deadline;
    const Child child = distance_preserving_crossover(
        Sequence{0, 1, 2, 3, 4, 5}, Sequence{2, 3, 0, 1, 5, 4}, difference, deadline);
    EXPECT_THAT(child.sequence, ElementsAre(5, 2, 3, 4, 0, 1));
    EXPECT_THAT(child.critical, UnorderedElementsAre(0, 1, 2, 3, 4, 5));
}

TEST(Crossover, SaxAndDpxTakeNewArcsOnlyBetweenCriticalJobs) {
    Random rng(1);
    Deadline deadline;
    for (int round = 0; round < 200; ++round) {
        const int jobs = 1 + rng.below(30);
        const Sequence a = random_sequence(jobs, rng);
        Child b{a, {}};
        for (int k = rng.below(4); k > 0; --k) exchange_random_segments(b, rng);
        auto inherited = arcs_of(a);
        inherited.merge(arcs_of(b.sequence));
        for (const Child& child :
             {strategic_arc_crossover(a, b.sequence, difference, rng, deadline),
              distance_preserving_crossover(a, b.sequence, difference, deadline)}) {
            ASSERT_TRUE(is_permutation(child.sequence, jobs));
            std::set<Job> critical(child.critical.begin(), child.critical.end());
            critical.insert(jobs);
            for (const auto& [from, to] : arcs_of(child.sequence)) {
                EXPECT_TRUE(inherited.contains({from, to}) ||
                            (critical.contains(from) && critical.contains(to)));
            }
        }
    }
}

TEST(Mutation, ChangesThreeArcsAndReversesNone) {
    Random rng(2);
    for (int round = 0; round < 100; ++round) {
        const Sequence parent = identity_sequence(2 + rng.below(20));
        Child child{parent, {}};
        exchange_random_segments(child, rng);
        ASSERT_TRUE(is_permutation(child.sequence, count_of(parent)));
        int changed = child.sequence.back() == parent.back() ? 0 : 1;
        for (const auto& arc : arcs_of(child.sequence)) {
            if (arcs_of(parent).contains(arc)) continue;
            ++changed;
            EXPECT_THAT(child.critical, testing::Contains(arc.second));
        }
        EXPECT_EQ(changed, 3);
    }
}

TEST(AgentTree, OrdersPocketsAndLosesNothing) {
    Random rng(3);
    for (const int levels : {2, 3, 4, 5}) {
        AgentTree tree(agents_in_tree(levels));
        const Sequence costs = random_sequence(2 * count_of(tree), rng);
        for (int agent = 0; agent < count_of(tree); ++agent) {
            tree[agent].pocket.cost = Cost::of(costs[2 * agent]);
            tree[agent].current.cost = Cost::of(costs[2 * agent + 1]);
        }
        restore_order(tree);
        std::set<Cost> held{tree[0].pocket.cost, tree[0].current.cost};
        for (int agent = 1; agent < count_of(tree); ++agent) {
            const int before = agent % 3 == 1 ? agent / 3 : agent - 1;
            EXPECT_LT(tree[before].pocket.cost, tree[agent].pocket.cost);
            held.insert({tree[agent].pocket.cost, tree[agent].current.cost});
        }
        EXPECT_EQ(tree[0].pocket.cost, Cost::of(0));
        EXPECT_EQ(held.size(), costs.size());
    }
}

TEST(AgentTree, PlansEveryRotationOfTheLowestSupporters) {
    const AgentTree tree(13);
    Random rng(4);
    std::set<int> rotations;
    for (int round = 0; round < 30; ++round) {
        const std::vector<Parents> plan = plan_recombination(tree, rng);
        const auto breeds = [&](int agent, const Solution& first, const Solution& second) {
            return plan[agent].first == &first && plan[agent].second == &second;
        };
        EXPECT_TRUE(breeds(0, tree[1].pocket, tree[2].current));
        // Agent 2 leads 7, 8 and 9.
        int a = 7;
        while (a < 9 && plan[a].first != &tree[2].pocket) ++a;
        const int b = a == 9 ? 7 : a + 1;
        const int c = 24 - a - b;
        EXPECT_TRUE(breeds(2, tree[c].pocket, tree[b].pocket));
        EXPECT_TRUE(breeds(a, tree[2].pocket, tree[b].current));
        EXPECT_TRUE(breeds(b, tree[a].pocket, tree[c].current));
        EXPECT_TRUE(breeds(c, tree[b].pocket, tree[a].current));
        rotations.insert(a);
    }
    EXPECT_EQ(rotations.size(), 3);
}

TEST(Memetic, RunsThePapersGenerations) {
    for (const auto& [jobs, printed] : {std::pair(10, 76), {50, 130}, {100, 153}, {1, 1}}) {
        const NoWait problem(no_wait_instance({jobs, 2, 50}, 1));
        EXPECT_EQ(Memetic::generations(problem, memetic_parameters()), printed);
    }
}

TEST(Memetic, DepthGivesTheAgents) {
    const NoWait problem(no_wait_instance({12, 2, 50}, 1));
    for (const auto& [depth, agents] : {std::pair("", 13), {"depth=4", 40}, {"depth=5", 121}}) {
        Memetic search({problem}, memetic_parameters(depth));
        Driver(search, generations(2)).run();
        EXPECT_EQ(search.population().size(), agents);
    }
}

TEST(Memetic, AdmitsNoSolutionTwice) {
    const NoWait problem(no_wait_instance({14, 3, 50}, 2));
    Memetic search({problem}, memetic_parameters());
    Driver(search, generations(200)).run();
    std::set<Sequence> pockets;
    for (const Solution& pocket : search.population()) pockets.insert(pocket.sequence);
    EXPECT_EQ(pockets.size(), 13);
    EXPECT_FALSE(search.receive(search.best(), Replacement::random));
}

TEST(Memetic, TakesAnImmigrantThatBeatsAPocket) {
    const NoWait problem(no_wait_instance({40, 3, 50}, 3));
    Memetic search({problem}, memetic_parameters());
    Driver(search, generations(0)).run();
    const Sequence plain = identity_sequence(40);
    EXPECT_FALSE(search.receive({plain, problem.cost(plain)}, Replacement::worst_if_better));
    const Solution good = solve(problem, "no-wait", "memetic", generations(100));
    EXPECT_TRUE(search.receive(good, Replacement::worst_if_better));
    EXPECT_EQ(search.population().front(), good);
    EXPECT_EQ(search.best(), good);
}

// Runs the tasks last first, each on another worker than the one before.
class BackwardExecutor final : public Executor {
public:
    int workers() const override { return 3; }
    std::vector<TaskResult> run(int count, const Task& task, Deadline& deadline) override {
        std::vector<TaskResult> results(count);
        while (count-- > 0) results[count] = task(count, ++tasks % workers(), deadline);
        return results;
    }

    int tasks = 0;
};

TEST(Memetic, GivesTheSameAnswerWhereverItsAgentsBreed) {
    const NoWait problem(no_wait_instance({40, 4, 300}, 4));
    for (const char* choice : {"crossover=pmx", "crossover=ox", "crossover=dpx", "crossover=sax"}) {
        const auto run = [&](int threads, Executor* executor) {
            Memetic search({problem, 9, threads, executor}, memetic_parameters(choice));
            Driver(search, generations(10)).run();
            return std::pair(search.population(), search.evaluations());
        };
        BackwardExecutor backward;
        EXPECT_TRUE(run(1, nullptr) == run(3, nullptr)) << choice;
        EXPECT_TRUE(run(1, nullptr) == run(1, &backward)) << choice;
        EXPECT_EQ(backward.tasks, 13 * (2 + 10));
    }
}

TEST(Memetic, SearchesAlikeBySegmentsAndByFullPasses) {
    Random rng(5);
    for (int round = 0; round < 30; ++round) {
        const Time high = round % 5 == 0 ? 10'000'000'000 : 20;
        const NoWait problem(random_no_wait_instance(1 + 3 * round, rng, high));
        EXPECT_EQ(solve(problem, "no-wait", "memetic", generations(4)),
                  solve(problem, "no-wait", "memetic:judge=full-pass", generations(4)));
    }
}

TEST(Memetic, FindsEnumeratedOptimaWithEachCrossoverAndOnOtherProblems) {
    Random rng(6);
    for (const char* name :
         {"memetic", "memetic:crossover=ox", "memetic:crossover=dpx", "memetic:crossover=sax"}) {
        for (const int jobs : {1, 2, 3, 5, 7}) {
            const NoWait no_wait(random_no_wait_instance(jobs, rng));
            const Makespan makespan(random_instance(jobs, 4, rng));
            const Flowtime flowtime(random_instance(jobs, 4, rng));
            const auto expect_optimum = [&](const Problem& problem, std::string_view kind) {
                EXPECT_EQ(solve(problem, kind, name, generations(76)).cost,
                          enumerated_optimum(problem))
                    << name << " on " << kind << ' ' << jobs;
            };
            expect_optimum(no_wait, "no-wait");
            expect_optimum(makespan, "makespan");
            expect_optimum(flowtime, "flowtime");
        }
    }
}

TEST(Memetic, BeatsBihOnACongestedShop) {
    const NoWait problem(no_wait_instance({50, 5, 100}, 5));
    EXPECT_LT(solve(problem, "no-wait", "memetic", generations(130)).cost,
              solve(problem, "no-wait", "bih", {}).cost);
}

TEST(Bih, CommitsTheBestJobAndPositionAsASimulationFindsThem) {
    Random rng(7);
    for (int round = 0; round < 40; ++round) {
        const NoWait problem(random_no_wait_instance(1 + rng.below(9), rng));
        Sequence placed;
        while (count_of(placed) < problem.jobs()) {
            Solution best;
            for (Job job = 0; job < problem.jobs(); ++job) {
                if (std::count(placed.begin(), placed.end(), job) > 0) continue;
                for (int at = 0; at <= count_of(placed); ++at) {
                    Sequence trial = placed;
                    trial.insert(trial.begin() + at, job);
                    const auto operations = simulate_no_wait(problem.instance(), trial);
                    const Cost cost = Cost::of(operations[trial.back()].back().end);
                    if (cost < best.cost) best = {trial, cost};
                }
            }
            placed = best.sequence;
        }
        EXPECT_EQ(solve(problem, "no-wait", "bih", {}).sequence, placed);
    }
}

}  // namespace
}  // namespace flowisle
