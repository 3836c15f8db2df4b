#include "support/support.hpp"

#include <flowisle/problems/bounds.hpp>
#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/taillard.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace flowisle {
namespace {

TEST(Makespan, OfAPublishedOptimumOfTa001) {
    const Makespan problem(*built_in_instance("ta001"));
    const Sequence optimum{2, 16, 8, 14, 5, 10, 3, 4, 17, 18, 13, 9, 6, 15, 7, 0, 1, 12, 19, 11};
    EXPECT_EQ(problem.cost(optimum), Cost::of(1278));
    // The lower bound that Taillard prints beside the instance.
    EXPECT_EQ(problem.lower_bound(), 1232);
}

TEST(Makespan, BoundsEncloseEverySequence) {
    Random rng(1);
    for (int round = 0; round < 60; ++round) {
        const Makespan problem(random_instance(1 + rng.below(6), 1 + rng.below(5), rng, 0, 9));
        EXPECT_LE(problem.lower_bound(), enumerated_optimum(problem).objective);
        EXPECT_GE(completion_bound(problem.instance()),
                  problem.cost(random_sequence(problem.jobs(), rng)).objective);
    }
}

TEST(MakespanScans, MatchThePlainEvaluatorAroundEveryLaneWidth) {
    Random rng(2);
    for (const int jobs : {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 97}) {
        SCOPED_TRACE(jobs);
        expect_scans_match_plain(Makespan(random_instance(jobs, 1 + rng.below(7), rng)), rng);
    }
    expect_scans_match_plain(Makespan(random_instance(34, 1, rng)), rng);
    expect_scans_match_plain(Makespan(random_instance(12, 67, rng)), rng);
}

TEST(MakespanScans, MatchThePlainEvaluatorAmongTiesAndZeros) {
    Random rng(3);
    for (const Time high : {0, 1, 2}) {
        expect_scans_match_plain(Makespan(random_instance(35, 4, rng, 0, high)), rng, 6);
    }
}

TEST(MakespanScans, MatchThePlainEvaluatorAtTheEdgeOfEachLaneType) {
    Random rng(4);
    for (const Time edge :
         {Time{1} << 15, Time{1} << 16, Time{1} << 31, Time{1} << 32, Time{1} << 37}) {
        // Makespans are near 8 * high, so these sweep across the edge, some in mid-run.
        for (int tenths = 50; tenths <= 120; tenths += 3) {
            SCOPED_TRACE(testing::Message() << edge << ' ' << tenths);
            expect_scans_match_plain(Makespan(random_instance(9, 5, rng, 0, edge * 10 / tenths)),
                                     rng, 6);
        }
        for (const Time work : {edge - 2, edge - 1, edge}) {
            const Instance two_jobs{.jobs = 2, .machines = 1, .processing = {work - 1, 1}};
            expect_scans_match_plain(Makespan(two_jobs), rng);
        }
    }
}

// The sum over the machines but the first of when the first `count` jobs leave them.
Time summed_ends(const Instance& instance, Jobs sequence, int count) {
    std::vector<Time> front(instance.machines);
    for (const Job job : sequence.first(count)) append_job(front, instance.times(job));
    Time sum = 0;
    for (int machine = 1; machine < instance.machines; ++machine) sum += front[machine];
    return sum;
}

TEST(MakespanScans, TheLeastIdleOfTheBestPositionsDelaysTheNextJobLeast) {
    Random rng(5);
    for (int round = 0; round < 100; ++round) {
        const Time high = round % 2 == 0 ? 5 : 50'000;
        const Makespan problem(random_instance(2 + rng.below(40), 1 + rng.below(6), rng, 0, high));
        Sequence partial = random_sequence(problem.jobs(), rng);
        const Job job = partial.back();
        partial.pop_back();
        std::vector<std::tuple<Cost, Time, int>> options;
        for (int cut = 0; cut <= count_of(partial); ++cut) {
            Sequence whole = partial;
            whole.insert(whole.begin() + cut, job);
            const int through = std::min(cut + 1, count_of(partial));
            options.emplace_back(problem.cost(whole),
                                 summed_ends(problem.instance(), whole, through + 1) -
                                     summed_ends(problem.instance(), partial, through),
                                 cut);
        }
        const auto [cost, delay, cut] = *std::min_element(options.begin(), options.end());
        EXPECT_EQ(problem.scanner()->least_idle_insertion(partial, job), (Move{cost, -1, cut}));
    }
}

}  // namespace
}  // namespace flowisle
