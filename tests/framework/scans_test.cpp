#include "support/support.hpp"

#include <flowisle/framework/scans.hpp>
#include <flowisle/framework/team.hpp>

#include <gtest/gtest.h>

#include <stdexcept>

namespace flowisle {
namespace {

// Supplies nothing but a cost, with many ties.
class Descents final : public Problem {
public:
    int jobs() const override { return 70; }
    Cost cost(Jobs sequence) const override {
        Time descents = 0;
        for (int at = 1; at < count_of(sequence); ++at)
            descents += sequence[at - 1] > sequence[at] ? 1 : 0;
        return Cost::of(descents);
    }
};

TEST(Scans, FindTheFirstBestMoveOnAnyNumberOfThreads) {
    const Descents problem;
    Random rng(1);
    const Sequence sequence = random_sequence(70, rng);
    Move expected;
    for (int from = 0; from < 70; ++from) {
        for (int to = 0; to < 70; ++to) {
            Sequence moved = sequence;
            move_job(moved, from, to);
            expected = std::min(expected, {problem.cost(moved), from, to});
        }
    }
    for (const int threads : {1, 2, 5}) {
        Scans scans(problem, threads);
        EXPECT_EQ(scans.best_move(sequence, {0, 70}, Cost::worst()), expected);
        EXPECT_FALSE(scans.best_move(sequence, {0, 70}, expected.cost).found());
        EXPECT_EQ(scans.evaluations(), 2 * 70 * 69);
    }
}

TEST(Team, CarriesAMembersExceptionBackToTheCaller) {
    const auto work = [](int member) {
        if (member == 2) throw std::out_of_range("member 2");
    };
    EXPECT_THROW(run_team(3, work), std::out_of_range);
}

}  // namespace
}  // namespace flowisle
