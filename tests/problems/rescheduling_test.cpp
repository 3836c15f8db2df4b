#include <flowisle/framework/scans.hpp>
#include <flowisle/problems/disruption/events_file.hpp>
#include <flowisle/problems/disruption/shop.hpp>

#include <gtest/gtest.h>

#include "support/support.hpp"

namespace flowisle {
namespace {

// A random baseline meets all three kinds of event as its third job is due to start.
Rescheduling disrupted(const Instance& instance, const Preferences& preferences, Random& rng) {
    const Sequence baseline = random_sequence(instance.jobs, rng);
    Shop shop(instance, baseline, preferences);
    const Time now = shop.schedule().operations[baseline[2]][0].start;
    const auto some_time = [&] { return instance.processing[rng.below(instance.jobs)]; };
    const auto times = instance.times(0);
    const std::vector<Event> events{
        {.time = now, .processing = {times.begin(), times.end()}},
        {now, Event::Kind::breakdown, some_time(), rng.below(instance.machines)},
        {now, Event::Kind::delay, 5 * some_time(), 0, baseline[instance.jobs / 2 + 1]}};
    shop.disrupt(std::span(events).first(1 + rng.below(3)));
    return shop.problem();
}

TEST(Rescheduling, ZWeighsTheNormalisedMakespanAndInstability) {
    const Instance line{.jobs = 3, .machines = 2, .processing = {3, 4, 4, 5, 5, 4}};
    Shop shop(line, Sequence{0, 1, 2}, {.alpha = 0.25});
    shop.disrupt(std::vector<Event>{{1, Event::Kind::breakdown, 2, 0}});
    const Rescheduling problem = shop.problem();
    // Job 1 now ends at 9. The others have 9 to do on the last machine, and 18 in all.
    EXPECT_EQ(problem.lower(), 18);
    EXPECT_EQ(problem.upper(), 27);
    // In the order 1, 3, 2 the last job ends at 19, and every start but the first has moved.
    const Sequence swapped{1, 0};
    const Criteria criteria = problem.criteria(swapped);
    EXPECT_EQ(criteria.makespan, 19);
    EXPECT_EQ(criteria.instability, 5);
    const double z = 0.25 * 1 / 9 + 0.75 * 5 / 6;
    EXPECT_DOUBLE_EQ(problem.z(criteria), z);
    EXPECT_DOUBLE_EQ(problem.value(problem.cost(swapped).objective), z);
}

TEST(Rescheduling, APartialSequenceFarBelowTheLowerBoundDoesNotOverflow) {
    Instance line{.jobs = 400, .machines = 2};
    for (Job job = 0; job < line.jobs; ++job)
        line.processing.insert(line.processing.end(), {1, kMaxTime});
    Shop shop(line, identity_sequence(line.jobs), {.alpha = 0.333333333});
    shop.disrupt(std::vector<Event>{{1, Event::Kind::breakdown, 2, 0}});
    const Rescheduling problem = shop.problem();
    const Sequence one{0};
    const double z = problem.z(problem.criteria(one));
    EXPECT_NEAR(problem.value(problem.cost(one).objective), z, 1e-3 * std::abs(z));
}

TEST(Rescheduling, ScansMatchThePlainEvaluator) {
    Random rng(1);
    for (const int jobs : {3, 6, 32, 33, 34, 70}) {
        for (const double alpha : {0.0, 0.1, 0.9, 1.0}) {
            for (const Time tolerance : {0, 20, 1'000'000}) {
                SCOPED_TRACE(testing::Message() << jobs << ' ' << alpha << ' ' << tolerance);
                const int machines = 1 + rng.below(4);
                const Instance instance =
                    random_instance(jobs, machines, rng, 0, jobs % 2 ? 3 : 99);
                expect_scans_match_plain(disrupted(instance, {alpha, tolerance}, rng), rng);
            }
        }
    }
}

// Near the planned order most operations are stable, and the kernel dismisses the most.
TEST(Rescheduling, EveryJobsBestMoveIsRightInThePlannedOrder) {
    Random rng(2);
    for (int round = 0; round < 8; ++round) {
        const Instance instance = random_instance(70, 3, rng, 1, 9);
        const Rescheduling problem = disrupted(instance, {round / 8.0, round % 3}, rng);
        const Sequence planned = problem.insertion_order();
        Scanner plain(problem);
        const auto fast = problem.scanner();
        for (int from = 0; from < problem.jobs(); ++from) {
            const Cost limit = from % 2 ? Cost::worst() : problem.cost(planned);
            EXPECT_EQ(fast->best_move(planned, {from, from + 1}, limit),
                      plain.best_move(planned, {from, from + 1}, limit));
        }
    }
}

TEST(Rescheduling, ScansHoldAcrossLaneWidths) {
    Random rng(3);
    for (const Time limit : {Time{1} << 15, Time{1} << 16, Time{1} << 31, Time{1} << 32}) {
        for (const Time share : {46, 43, 40, 37, 10}) {
            const Instance instance = random_instance(37, 4, rng, limit / share - 2, limit / share);
            expect_scans_match_plain(disrupted(instance, {0.5, 3}, rng), rng, 1);
        }
    }
}

TEST(Rescheduling, CountsMoreOperationsThanSixteenBitsHold) {
    Random rng(4);
    const Rescheduling problem = disrupted(random_instance(170, 400, rng, 1, 9), {}, rng);
    const Sequence sequence = random_sequence(problem.jobs(), rng);
    ASSERT_GT(problem.criteria(sequence).instability, 1 << 16);
    EXPECT_EQ(problem.scanner()->best_move(sequence, {5, 6}, Cost::worst()),
              Scanner(problem).best_move(sequence, {5, 6}, Cost::worst()));
}

TEST(Rescheduling, ThreadsFindTheSameMoves) {
    Random rng(5);
    const Rescheduling problem = disrupted(random_instance(330, 20, rng), {}, rng);
    ASSERT_GT(problem.scanner()->grain(ScanKind::insertion, problem.jobs()), 0);
    const Sequence order = problem.insertion_order();
    Scans one(problem, 1);
    Scans three(problem, 3);
    EXPECT_EQ(three.best_move(order, {100, 120}, Cost::worst()),
              one.best_move(order, {100, 120}, Cost::worst()));
    EXPECT_EQ(three.best_insertion(Jobs(order).subspan(1), 0),
              one.best_insertion(Jobs(order).subspan(1), 0));
}

TEST(Events, SurviveTheirFile) {
    Random rng(6);
    Scenario scenario{random_instance(5, 3, rng), {}};
    scenario.events = random_events(scenario.instance, 300, {0.1, 0.1, 0.1}, 1);
    scenario.events.push_back({301, Event::Kind::delay, 7, 0, 4});
    EXPECT_EQ(read_scenario(scenario.instance, events_text(scenario), "events").events,
              scenario.events);
}

}  // namespace
}  // namespace flowisle
