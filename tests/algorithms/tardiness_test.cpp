#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/algorithms/tardiness/random_local_search.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/sums/generator.hpp>

#include "support/support.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace flowisle {
namespace {

// NEH by earliest due date, with the plain evaluator.
Sequence plain_neh_edd(const Tardiness& problem, bool least_idle) {
    Sequence partial;
    for (const Job job : jobs_by_rising(problem.due())) {
        Sequence best;
        std::pair least{Cost::worst(), Time{0}};
        for (int position = 0; position <= count_of(partial); ++position) {
            Sequence candidate = partial;
            candidate.insert(candidate.begin() + position, job);
            std::vector<Time> front(problem.instance().machines);
            for (const Job each : candidate) append_job(front, problem.instance().times(each));
            const std::pair score{problem.cost(candidate),
                                  least_idle ? std::reduce(front.begin(), front.end()) : 0};
            if (score >= least) continue;
            least = score;
            best = candidate;
        }
        partial = best;
    }
    return partial;
}

TEST(Tardiness, NehEddFollowsItsDefinition) {
    for (const double factor : {0.2, 0.6}) {
        const Tardiness problem(tardiness_instance({40, 5, factor, 1}, 1));
        EXPECT_EQ(solve(problem, "tardiness", "neh-edd", {}).sequence,
                  plain_neh_edd(problem, false));
        EXPECT_EQ(solve(problem, "tardiness", "neh", {}).sequence, plain_neh_edd(problem, false));
        EXPECT_EQ(solve(problem, "tardiness", "neh-edd:ties=idle", {}).sequence,
                  plain_neh_edd(problem, true));
    }
}

TEST(Tardiness, TemperatureOfAWorkedExample) {
    // Taillard's bound is 16: the second machine's 13 after the least 3 on the first.
    Instance instance{
        .jobs = 3, .machines = 2, .processing = {3, 4, 4, 5, 5, 4}, .due = {9, -2, 15}};
    EXPECT_DOUBLE_EQ(karabulut_temperature(instance), (7 + 18 + 1) / 30.0);
    instance.due = {20, 20, 20};
    EXPECT_LT(karabulut_temperature(instance), 0);
}

TEST(Tardiness, RandomLocalSearchInLanesIsThatOfOneChangeAtATime) {
    const Tardiness problem(tardiness_instance({45, 6, 0.6, 0.6}, 2));
    const int jobs = problem.jobs();
    Solution expected{identity_sequence(jobs), problem.cost(identity_sequence(jobs))};
    const Solution start = expected;
    Random rng(7);
    int tried = 0;
    for (int failures = 0; failures < jobs; ++tried) {
        const int from = rng.below(jobs);
        const int other = rng.below(jobs - 1);
        Sequence changed = expected.sequence;
        Change{from, other + (other >= from ? 1 : 0), rng.chance(0.5)}.apply_to(changed);
        const Cost cost = problem.cost(changed);
        failures = cost < expected.cost ? 0 : failures + 1;
        if (failures == 0) expected = {changed, cost};
    }
    for (const char* simd : {"scalar", "sse4", "avx2", "auto"}) {
        limit_simd(simd);
        Scans scans(problem);
        Deadline never;
        Solution found = start;
        RandomLocalSearch(problem, 7).improve(found, scans, never);
        EXPECT_EQ(found, expected) << simd;
        EXPECT_EQ(scans.evaluations(), tried) << simd;
    }
}

constexpr const char* kTardinessSearches[] = {"ig-rls", "ig", "ig-batch", "anneal", "auto"};

TEST(Tardiness, SearchesReachTheEnumeratedOptimum) {
    for (const int jobs : {1, 2, 3, 5, 7, 8}) {
        for (const double factor : {0.2, 0.9}) {
            const Tardiness problem(tardiness_instance({jobs, 4, factor, 1}, 3));
            const Cost optimum = enumerated_optimum(problem);
            for (const char* search : kTardinessSearches) {
                EXPECT_EQ(solve(problem, "tardiness", search, {.iterations = 300}).cost, optimum)
                    << search << ' ' << jobs;
            }
        }
    }
}

TEST(Tardiness, ASearchStopsAtZero) {
    const Tardiness problem(tardiness_instance({60, 5, 0.05, 0.4}, 4));
    const Catalogue catalogue = built_in_catalogue();
    for (const char* name : kTardinessSearches) {
        const auto search = catalogue.algorithm(name, "tardiness").make({problem});
        Driver driver(*search, {.iterations = 10'000});
        driver.run();
        EXPECT_EQ(problem.cost(search->best().sequence), Cost::of(0)) << name;
        EXPECT_TRUE(driver.optimal()) << name;
        EXPECT_LT(driver.iterations(), 10'000) << name;
    }
}

TEST(Tardiness, NeitherThreadsNorInstructionSetsChangeAResult) {
    const Tardiness problem(tardiness_instance({80, 65, 0.4, 0.6}, 5));
    const Budget budget{.iterations = 5};
    for (const char* search : kTardinessSearches) {
        const Solution expected = solve(problem, "tardiness", search, budget);
        EXPECT_EQ(solve(problem, "tardiness", search, budget, 1, 3), expected) << search;
        for (const char* simd : {"scalar", "sse4", "avx2"}) {
            limit_simd(simd);
            EXPECT_EQ(solve(problem, "tardiness", search, budget), expected)
                << search << ' ' << simd;
        }
        limit_simd("auto");
    }
}

}  // namespace
}  // namespace flowisle
