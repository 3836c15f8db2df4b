#include "support/support.hpp"

#include <flowisle/algorithms/beam/beam.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/sums/sums.hpp>
#include <flowisle/problems/taillard.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace flowisle {
namespace {

std::vector<Time> after_each_pass(const Problem& problem, std::string_view name) {
    std::vector<Time> objectives;
    for (int passes = 1; passes <= 9; ++passes) {
        objectives.push_back(solve(problem, name, "beam", {.iterations = passes}).cost.objective);
    }
    return objectives;
}

// The logs of Fontan's and of Libralesso's programs, for widths 1 to 256.
TEST(Beam, FollowsThePublicProgramsOnTa051) {
    const Instance instance = *built_in_instance("ta051");
    EXPECT_EQ(after_each_pass(Makespan(instance), "makespan"),
              (std::vector<Time>{4168, 4082, 4038, 3993, 3936, 3913, 3913, 3911, 3910}));
    EXPECT_EQ(after_each_pass(Flowtime(instance), "flowtime"),
              (std::vector<Time>{135013, 131147, 131147, 129060, 127475, 127281, 126592, 125982,
                                 125904}));
}

TEST(Beam, ClaimsOfOptimalityAgreeWithEnumeration) {
    Random rng(1);
    Deadline never;
    int narrow_claims = 0;
    for (int round = 0; round < 120; ++round) {
        const int jobs = 1 + rng.below(7);
        const int machines = 1 + rng.below(6);
        const Time high = round % 3 == 0 ? 3 : 99;
        for (const auto& problem :
             classic_problems(random_instance(jobs, machines, rng, 0, high), rng)) {
            const Cost optimum = enumerated_optimum(*problem);
            Beam beam(*problem, 1, 48);
            PassPlan plan{.guide = {.gap = round % 2 == 0, .urgency = round % 3},
                          .distinct = round % 4 < 2};
            for (;; plan.width *= 2) {
                ASSERT_LE(plan.width, 8192) << "7! nodes fit, so nothing should have been dropped";
                const PassResult result = beam.pass(plan, never);
                if (!result.sequence.empty()) {
                    ASSERT_TRUE(is_permutation(result.sequence, jobs));
                    ASSERT_LT(problem->cost(result.sequence), plan.limit);
                    plan.limit = problem->cost(result.sequence);
                }
                if (result.exhaustive) break;
            }
            EXPECT_EQ(plan.limit, optimum) << "round " << round;
            narrow_claims += jobs == 7 && plan.width <= 64 ? 1 : 0;
        }
    }
    EXPECT_GT(narrow_claims, 0) << "no proof rested on the bounds";
}

TEST(Beam, ProvesNothingOnceTimesAreRounded) {
    Random rng(2);
    Deadline never;
    for (const auto& problem :
         classic_problems(random_instance(6, 4, rng, 1, 10'000'000'000), rng)) {
        const PassResult result = Beam(*problem, 1, 48).pass({.width = 1000}, never);
        EXPECT_FALSE(result.exhaustive);
        // It still saw every sequence, to nine digits.
        EXPECT_EQ(problem->cost(result.sequence), enumerated_optimum(*problem));
    }
}

TEST(Beam, PassesAreTheSameOnEveryInstructionSetAndThreadCount) {
    Random rng(3);
    Deadline never;
    for (const auto& [jobs, machines, width] :
         {std::tuple{17, 1, 5}, {33, 17, 700}, {70, 6, 40}, {131, 3, 9}}) {
        for (const auto& problem :
             classic_problems(random_instance(jobs, machines, rng, 0, 20), rng)) {
            const PassPlan plan{
                .guide = {.gap = jobs == 70, .urgency = 1}, .width = width, .distinct = jobs > 20};
            const PassResult expected = Beam(*problem, 1, 48).pass(plan, never);
            ASSERT_TRUE(is_permutation(expected.sequence, jobs));
            for (const std::string& simd : simd_names()) {
                limit_simd(simd);
                const PassResult found = Beam(*problem, 3, 48).pass(plan, never);
                EXPECT_EQ(found.sequence, expected.sequence) << simd << ' ' << jobs;
                EXPECT_EQ(found.evaluations, expected.evaluations);
            }
            limit_simd("auto");
        }
    }
}

TEST(Beam, APassThatIsCutShortStillGivesEveryJob) {
    Random rng(4);
    for (const auto& problem : classic_problems(random_instance(90, 4, rng), rng)) {
        Deadline expired(0.0);
        const PassResult result = Beam(*problem, 2, 48).pass({.width = 64}, expired);
        EXPECT_TRUE(is_permutation(result.sequence, 90));
        EXPECT_FALSE(result.exhaustive);
    }
}

TEST(Beam, TheMemoryBoundsTheWidth) {
    const Makespan problem(*built_in_instance("ta051"));
    Deadline never;
    Beam beam(problem, 1, 0.1);
    // A node and its parent hold four 32-bit words for each of the 20 machines.
    EXPECT_LT(beam.widest() * 2 * 4 * 4 * 20, 100'000);
    EXPECT_EQ(beam.pass({.width = 1'000'000}, never).width, beam.widest());
}

TEST(Shortlist, KeepsWhatAFullSortWould) {
    Random rng(5);
    for (const int quota : {1, 7, 300, 2000}) {
        for (const int values : {1, 40, 1'000'000}) {
            Shortlist list;
            Shortlist::Buffer buffer;
            list.reset(quota);
            std::vector<std::pair<float, std::uint32_t>> all;
            for (std::uint32_t turn = 0; turn < 625; ++turn) {
                // Out of order, as from several threads.
                const std::uint32_t first = turn * 7 % 625 * 32;
                std::vector<float> guides(32, std::numeric_limits<float>::infinity());
                for (std::uint32_t k = 0; k < 25; ++k) {
                    guides[k] = static_cast<float>(rng.between(-values / 2, values / 2));
                    all.emplace_back(guides[k], first + k);
                }
                list.offer(buffer, guides, first);
            }
            list.flush(buffer);
            std::sort(all.begin(), all.end());
            const auto number = [](std::uint64_t key) { return static_cast<std::uint32_t>(key); };
            EXPECT_TRUE(std::ranges::is_sorted(list.chosen(), {}, number));
            const auto ranking = list.ranking();
            ASSERT_EQ(count_of(ranking), quota);
            for (int k = 0; k < quota; ++k) ASSERT_EQ(number(ranking[k]), all[k].second);
        }
    }
}

TEST(Trail, RemembersEveryLivingLineWhenRoomIsShort) {
    Random rng(6);
    Trail trail;
    trail.reset(400);
    std::vector<std::pair<Sequence, Sequence>> nodes(1);
    for (std::int16_t job = 0; job < 150; ++job) {
        std::vector<Step> steps(trail.make_room(20));
        std::vector<std::pair<Sequence, Sequence>> children;
        for (Step& step : steps) {
            step = {rng.below(count_of(nodes)), job, rng.chance(0.5) ? kPrefix : kSuffix};
            auto& [prefix, suffix] = children.emplace_back(nodes[step.parent]);
            if (step.side == kPrefix) prefix.push_back(job);
            if (step.side == kSuffix) suffix.insert(suffix.begin(), job);
        }
        trail.add_level(steps);
        nodes = children;
    }
    for (int node = 0; node < count_of(nodes); ++node) {
        auto [whole, suffix] = nodes[node];
        whole.insert(whole.end(), suffix.begin(), suffix.end());
        EXPECT_EQ(trail.sequence(node), whole);
    }
}

}  // namespace
}  // namespace flowisle
