#include <flowisle/framework/error.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/bounds.hpp>
#include <flowisle/problems/sums/changes.hpp>
#include <flowisle/problems/sums/penalised_moves.hpp>
#include <flowisle/problems/sums/sums.hpp>

#include "support/support.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace flowisle {
namespace {

struct Shape {
    int jobs;
    int machines;
    Time low;
    Time high;
};

// Lengths around the vectors' widths, times that tie or vanish, and every width of lane.
constexpr Shape kShapes[] = {
    {1, 1, 1, 99},     {2, 3, 1, 99},       {3, 1, 0, 1},           {5, 4, 0, 0},
    {8, 2, 5, 5},      {15, 7, 0, 2},       {31, 3, 1, 99},         {32, 5, 0, 9},
    {33, 2, 1, 99},    {64, 4, 1, 99},      {70, 11, 1, 99},        {12, 3, 1, 5'000},
    {40, 3, 1, 1'900}, {20, 4, 1, 100'000}, {35, 3, 0, 10'000'000}, {19, 3, 0, 10'000'000'000}};

// Due dates from well before time zero to well after the last completion.
Instance with_due_dates(Instance instance, Random& rng) {
    const Time span = taillard_bound(instance);
    for (Job job = 0; job < instance.jobs; ++job) {
        const Time far = rng.chance(0.05) ? 100'000 : 1;
        instance.due.push_back(rng.between(-span / 4, span + span / 4) *
                               std::min<Time>(far, 1 + 1'000'000'000'000 / (span + 1)));
    }
    return instance;
}

TEST(Sums, CostsOfAWorkedExample) {
    // The jobs end at 7, 12 and 16.
    const Instance instance{
        .jobs = 3, .machines = 2, .processing = {3, 4, 4, 5, 5, 4}, .due = {9, -2, 15}};
    EXPECT_EQ(Flowtime(instance).cost(Sequence{0, 1, 2}), Cost::of(35));
    EXPECT_EQ(Tardiness(instance).cost(Sequence{0, 1, 2}), Cost::of(0 + 14 + 1));
}

TEST(Sums, TardinessWithoutDueDatesSaysSo) {
    Random rng(1);
    EXPECT_THAT([&] { return Tardiness(random_instance(3, 2, rng)); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("needs due dates")));
}

TEST(Sums, ScansMatchThePlainEvaluator) {
    Random rng(2);
    for (const auto& [jobs, machines, low, high] : kShapes) {
        SCOPED_TRACE(testing::Message() << jobs << 'x' << machines << " up to " << high);
        const Instance instance =
            with_due_dates(random_instance(jobs, machines, rng, low, high), rng);
        expect_scans_match_plain(Flowtime(instance), rng, 6);
        expect_scans_match_plain(Tardiness(instance), rng, 6);
    }
}

// Near a local optimum the bounds are tight and many moves tie, which random sequences never show.
void expect_same_descent(const Problem& problem, Random& rng) {
    const int jobs = problem.jobs();
    Scanner plain(problem);
    std::vector<std::unique_ptr<Scanner>> scanners;
    for (const char* simd : {"scalar", "sse4", "avx2", "auto"}) {
        limit_simd(simd);
        scanners.push_back(problem.scanner());
    }
    Sequence sequence = random_sequence(jobs, rng);
    for (int turn = 0; turn < 4 * jobs; ++turn) {
        const int from = rng.below(jobs);
        const Range sources{from, std::min(jobs, from + (turn % 8 == 7 ? 32 : 1))};
        const Range partners = turn % 2 == 0 ? Range{0, from} : Range{from + 1, jobs};
        const Cost limit = problem.cost(sequence);
        const Move expected = plain.best_move(sequence, sources, limit);
        std::vector<Cost> swaps(jobs, limit);
        plain.swap_costs(sequence, from, partners, limit, swaps);
        for (const auto& scanner : scanners) {
            ASSERT_EQ(scanner->best_move(sequence, sources, limit), expected);
            std::vector<Cost> found(jobs, limit);
            scanner->swap_costs(sequence, from, partners, limit, found);
            for (int k = 0; k < jobs; ++k)
                ASSERT_EQ(std::min(found[k], limit), std::min(swaps[k], limit));
        }
        if (expected.found()) move_job(sequence, expected.from, expected.to);
    }
}

TEST(Sums, ScansMatchAllTheWayToALocalOptimum) {
    Random rng(3);
    for (const auto& [jobs, machines, low, high] : kShapes) {
        SCOPED_TRACE(testing::Message() << jobs << 'x' << machines << " up to " << high);
        const Instance instance =
            with_due_dates(random_instance(jobs, machines, rng, low, high), rng);
        expect_same_descent(Flowtime(instance), rng);
        expect_same_descent(Tardiness(instance), rng);
    }
}

TEST(Sums, TablesFollowASequenceThatGrowsAndShrinks) {
    Random rng(4);
    const Tardiness problem(with_due_dates(random_instance(75, 3, rng), rng));
    Scanner plain(problem);
    for (const char* simd : {"scalar", "sse4", "avx2", "auto"}) {
        limit_simd(simd);
        const auto fast = problem.scanner();
        Sequence partial;
        Sequence rest = random_sequence(problem.jobs(), rng);
        for (int turn = 0; turn < 300; ++turn) {
            const Range positions{0, count_of(partial) + 1};
            const Move move = fast->best_insertion(partial, rest.back(), positions, Cost::worst());
            ASSERT_EQ(move, plain.best_insertion(partial, rest.back(), positions, Cost::worst()));
            partial.insert(partial.begin() + move.to, rest.back());
            rest.pop_back();
            for (int removals = rest.empty() ? 1 + rng.below(50) : 0; removals > 0; --removals) {
                const auto place = partial.begin() + rng.below(count_of(partial));
                rest.push_back(*place);
                partial.erase(place);
            }
        }
    }
}

TEST(Sums, LanesAreWideEnoughAtTheEdgeOfSixteenAndThirtyTwoBits) {
    Random rng(5);
    for (const Time edge : {Time{1} << 16, (Time{1} << 32) / 160, Time{1} << 32}) {
        for (const Time total : {edge - 2, edge - 1, edge}) {
            // On one machine the last job ends exactly at the bound, and a long job put first
            // delays the others by far more than a lane holds.
            Instance instance = random_instance(40, 1, rng);
            instance.processing[0] += total - completion_bound(instance);
            expect_scans_match_plain(Flowtime(instance), rng);
            expect_same_descent(Tardiness(with_due_dates(instance, rng)), rng);
        }
    }
}

Outcome plain_outcome(const LatenessSum& problem, Sequence sequence, const Change& change) {
    change.apply_to(sequence);
    std::vector<Time> front(problem.instance().machines);
    for (const Job job : sequence) append_job(front, problem.instance().times(job));
    return {problem.cost(sequence).objective, std::accumulate(front.begin(), front.end(), Time{0})};
}

TEST(Sums, ChangesMatchThePlainEvaluator) {
    Random rng(6);
    for (const auto& [jobs, machines, low, high] : kShapes) {
        const Tardiness problem(
            with_due_dates(random_instance(jobs, machines, rng, low, high), rng));
        for (const char* simd : {"scalar", "sse4", "avx2", "auto"}) {
            limit_simd(simd);
            const auto evaluator = change_evaluator(problem);
            Sequence whole = random_sequence(jobs, rng);
            for (int round = 0; round < 20; ++round) {
                const int length = round % 3 == 0 ? 1 + rng.below(jobs) : jobs;
                const Sequence sequence(whole.begin(), whole.begin() + length);
                std::vector<Change> changes(1 + rng.below(evaluator->batch()));
                for (Change& change : changes)
                    change = {rng.below(length), rng.below(length), rng.chance(0.5)};
                std::vector<Outcome> outcomes(changes.size());
                evaluator->evaluate(sequence, changes, outcomes);
                for (int k = 0; k < count_of(changes); ++k) {
                    ASSERT_EQ(outcomes[k], plain_outcome(problem, sequence, changes[k]))
                        << simd << ' ' << jobs;
                }
                changes[0].apply_to(whole);
            }
        }
    }
}

Move plain_penalised_move(const Problem& problem, const Solution& solution, int from,
                          std::span<const Time> penalties) {
    Move best{solution.cost};
    Time least = solution.cost.objective + penalties[from];
    for (int to = 0; to < problem.jobs(); ++to) {
        Sequence moved = solution.sequence;
        move_job(moved, from, to);
        const Cost cost = problem.cost(moved);
        const Time sum = cost.objective + penalties[to > from ? to + 1 : to];
        if (sum >= least) continue;
        least = sum;
        best = {cost, from, to};
    }
    return best;
}

TEST(Sums, PenalisedMovesMatchThePlainEvaluator) {
    Random rng(7);
    for (const auto& [jobs, machines, low, high] : kShapes) {
        const Tardiness problem(
            with_due_dates(random_instance(jobs, machines, rng, low, high), rng));
        std::vector<Time> penalties(jobs + 10);
        for (Time& penalty : penalties) penalty = rng.between(0, 2 * high);
        for (const char* simd : {"scalar", "sse4", "avx2", "auto"}) {
            limit_simd(simd);
            const auto moves = penalised_moves(problem);
            moves->set_penalties(penalties);
            Solution solution{random_sequence(jobs, rng)};
            solution.cost = problem.cost(solution.sequence);
            for (int round = 0; round < 60; ++round) {
                const int from = rng.below(jobs);
                const int offset = rng.below(10);
                const Move move = moves->best_move(solution, from, offset);
                ASSERT_EQ(move, plain_penalised_move(problem, solution, from,
                                                     std::span(penalties).subspan(offset)))
                    << simd << ' ' << jobs;
                if (move.found()) move_job(solution.sequence, from, move.to);
                solution.cost = move.cost;
            }
        }
    }
}

}  // namespace
}  // namespace flowisle
