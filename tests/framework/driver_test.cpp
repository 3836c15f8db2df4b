#include "support/support.hpp"

#include <flowisle/framework/driver.hpp>

#include <gtest/gtest.h>

namespace flowisle {
namespace {

class Floor final : public Problem {
public:
    int jobs() const override { return 1; }
    Cost cost(Jobs /*sequence*/) const override { return {}; }
    std::optional<Time> lower_bound() const override { return 10; }
    double value(Time objective) const override { return static_cast<double>(objective) / 10; }
};

// Offers 50 at the start and then one objective a step; the second step's is no gain.
class Scripted final : public Search {
public:
    using Search::Search;
    void start(Deadline& /*deadline*/) override { offer({{0}, Cost::of(50)}); }
    void step(Deadline& /*deadline*/) override { offer({{0}, Cost::of(script_.at(next_++))}); }

private:
    std::vector<Time> script_{40, 45, 20, 10};
    std::size_t next_ = 0;
};

struct Driven : testing::Test {
    Floor problem;
    Scripted search{{problem}};
};

TEST_F(Driven, NotesEachNewBestInTheUsersUnitsAndStopsAtTheBound) {
    Driver driver(search, {});
    driver.run();
    std::vector<std::pair<std::int64_t, double>> points;
    for (const TrajectoryPoint& point : driver.trajectory())
        points.emplace_back(point.iteration, point.objective);
    EXPECT_EQ(points, (decltype(points){{0, 5}, {1, 4}, {3, 2}, {4, 1}}));
    EXPECT_TRUE(driver.optimal());
}

TEST_F(Driven, StopsAfterItsIterations) {
    Driver driver(search, {.iterations = 2, .target = 2});
    driver.run();
    EXPECT_EQ(driver.iterations(), 2);
    EXPECT_FALSE(driver.reached_target() || driver.optimal());
}

TEST_F(Driven, StopsAtItsTarget) {
    Driver driver(search, {.iterations = 9, .target = 2});
    driver.run();
    EXPECT_EQ(driver.iterations(), 3);
    EXPECT_TRUE(driver.reached_target());
}

TEST_F(Driven, AnErrandInterruptsItAndTheClockDoesNot) {
    Driver asked(search, {}, [] { return true; });
    asked.run();
    EXPECT_TRUE(asked.interrupted());
    Driver timed(search, {.seconds = 0});
    timed.run();
    EXPECT_TRUE(timed.cut_short());
    EXPECT_FALSE(timed.interrupted());
    EXPECT_EQ(asked.iterations() + timed.iterations(), 0);
}

}  // namespace
}  // namespace flowisle
