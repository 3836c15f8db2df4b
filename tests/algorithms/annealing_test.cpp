#include <flowisle/algorithms/annealing/cooling.hpp>
#include <flowisle/algorithms/annealing/heat_bath.hpp>
#include <flowisle/problems/sums/generator.hpp>

#include "support/support.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace flowisle {
namespace {

TEST(Annealing, AJobDrawsItsPositionWithBoltzmannOdds) {
    Random rng(1);
    const Flowtime problem(random_instance(6, 3, rng));
    const Solution start{identity_sequence(6), problem.cost(identity_sequence(6))};
    constexpr double kTemperature = 60;
    constexpr Job kJob = 2;
    std::vector<double> odds(6);
    double total = 0;
    for (int to = 0; to < 6; ++to) {
        Sequence moved = start.sequence;
        move_job(moved, kJob, to);
        const Time loss = problem.cost(moved).objective - start.cost.objective;
        total += odds[to] = std::exp(-static_cast<double>(loss) / kTemperature);
    }
    HeatBath bath(problem, 1);
    bath.set_temperature(kTemperature);
    constexpr int kDraws = 20'000;
    std::vector<double> shares(6);
    for (int draw = 0; draw < kDraws; ++draw) {
        Solution solution = start;
        bath.redraw(solution, kJob);
        shares[position_of(solution.sequence, kJob)] += 1.0 / kDraws;
    }
    for (int to = 0; to < 6; ++to) EXPECT_NEAR(shares[to], odds[to] / total, 0.02) << to;
}

TEST(Annealing, CoolingsFallAndStartAgain) {
    Cooling fixed = Cooling::over_sweeps(2);
    for (const double heat : {0.51, 0.02, 0.51, 0.02}) EXPECT_NEAR(fixed.next(5), heat, 1e-9);

    Cooling timed = Cooling::over_time(8);
    EXPECT_NEAR(timed.next(8), 1, 1e-9);
    EXPECT_NEAR(timed.next(4), 0.51, 1e-9);
    EXPECT_NEAR(Cooling::over_time(0).next(0), 0.02, 1e-9);

    Cooling endless = Cooling::over_time(std::nullopt);
    std::vector<int> coldest;
    for (int step = 1; step <= 120; ++step) {
        if (endless.next(std::nullopt) < 0.021) coldest.push_back(step);
    }
    EXPECT_EQ(coldest, (std::vector{16, 48, 112}));
}

TEST(Annealing, ASlowCoolingBeatsADescent) {
    const Tardiness problem(tardiness_instance({100, 10, 0.6, 0.6}, 1));
    const Budget budget{.iterations = 300};
    const Time descended = solve(problem, "tardiness", "anneal:tau=0", budget).cost.objective;
    EXPECT_LT(solve(problem, "tardiness", "anneal:sweeps=300", budget).cost.objective,
              descended * 98 / 100);
}

TEST(Annealing, HeatBeyondWhatALaneHoldsKeepsCostsExact) {
    const Tardiness problem(tardiness_instance({40, 5, 0.6, 0.6}, 2));
    for (const double temperature : {5e3, 1e4, 1e9}) {
        HeatBath bath(problem, 1);
        bath.set_temperature(temperature);
        Solution solution{identity_sequence(40), problem.cost(identity_sequence(40))};
        for (int turn = 0; turn < 200; ++turn) {
            bath.redraw(solution, turn % 40);
            ASSERT_EQ(solution.cost, problem.cost(solution.sequence));
        }
    }
}

}  // namespace
}  // namespace flowisle
