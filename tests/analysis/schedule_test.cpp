// Timetables and Gantt charts of what only a rescheduled or a huge schedule has.
#include <flowisle/analysis/gantt.hpp>
#include <flowisle/analysis/gantt_bars.hpp>
#include <flowisle/analysis/timetable.hpp>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/support.hpp"

namespace flowisle::analysis {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string gantt_svg(const Instance& instance, const Schedule& schedule, std::string_view title) {
    return as_svg(draw_gantt(instance, schedule, title));
}

const Instance kShop{.jobs = 2, .machines = 2, .decimals = 1, .processing = {30, 40, 15, 0}};

// Machine 2 breaks down during job 1, which moves the last operation of job 2, a new one.
Schedule disrupted() {
    return {.sequence = {0, 1},
            .operations = {{{0, 30}, {30, 90}}, {{30, 45}, {90, 90, 0, true}}},
            .downtime = {{1, 50, 70}, {0, 200, 210}},
            .new_jobs = {1}};
}

TEST(Timetable, MarksArrivalsMovesAndBreakdowns) {
    EXPECT_EQ(timetable_text(kShop, disrupted()),
              "job          M1    M2\n"
              "1          0-3   3-9\n"
              "2 (new)  3-4.5   9-9*\n"
              "* moved by rescheduling\n"
              "machine 2 is down from 5 to 7\n"
              "machine 1 is down from 20 to 21\n");
    EXPECT_EQ(timetable_csv(kShop, disrupted()),
              "position,job,machine,start,end,new,moved\n"
              "1,1,1,0,3,0,0\n1,1,2,3,9,0,0\n2,2,1,3,4.5,1,0\n2,2,2,9,9,1,1\n");
}

TEST(Gantt, DrawsDowntimeOverTheJobsAndNothingOutOfSight) {
    using Kind = GanttBar::Kind;
    std::vector<std::tuple<Kind, int, Time, Time>> drawn;
    for (const GanttBar& bar : gantt_bars(kShop, disrupted())) {
        drawn.emplace_back(bar.kind, bar.machine, bar.start, bar.end);
    }
    const decltype(drawn) expected{{Kind::job, 0, 0, 30},
                                   {Kind::new_job, 0, 30, 45},
                                   {Kind::job, 1, 30, 90},
                                   {Kind::downtime, 1, 50, 70}};
    EXPECT_EQ(drawn, expected);
}

TEST(Gantt, TheLegendNamesOnlyWhatIsDrawn) {
    Schedule schedule = disrupted();
    schedule.operations[0][1].moved = true;
    const std::string svg = gantt_svg(kShop, schedule, "");
    EXPECT_THAT(svg, HasSubstr("<title>breakdown: 5 to 7</title>"));
    for (const std::string entry : {"new job", "breakdown", "moved by rescheduling"}) {
        EXPECT_THAT(svg, HasSubstr('>' + entry + "</text>"));
        EXPECT_THAT(gantt_svg(kShop, earliest_schedule(kShop, schedule.sequence), ""),
                    Not(HasSubstr(entry)));
    }
    EXPECT_THAT(svg, Not(HasSubstr("setup")));
}

TEST(Gantt, ALabelStandsClearOfABreakdown) {
    // The axis runs from pixel 72.5 to 972.5, and job 1 resumes from 772.5 on.
    EXPECT_THAT(gantt_svg(kShop, disrupted(), ""), HasSubstr(R"(<text x="872.5" y="89.5")"));
}

TEST(Gantt, AShopWithoutWorkStillHasAnAxis) {
    const Instance idle{.jobs = 1, .machines = 1, .processing = {0}};
    const std::string svg = gantt_svg(idle, earliest_schedule(idle, Sequence{0}), "");
    EXPECT_THAT(svg, HasSubstr(">0</text>"));
    EXPECT_THAT(svg, Not(HasSubstr("nan")));
}

TEST(Gantt, AHugeScheduleHasFewerBarsButEveryOperation) {
    Random rng(1);
    const Instance instance = random_instance(4000, 50, rng);
    const auto bars = gantt_bars(instance, earliest_schedule(instance, random_sequence(4000, rng)));
    int operations = 0;
    for (const GanttBar& bar : bars) operations += bar.jobs;
    EXPECT_EQ(operations, 4000 * 50);
    EXPECT_LT(bars.size(), 40'000U);
}

}  // namespace
}  // namespace flowisle::analysis
