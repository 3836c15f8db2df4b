#include <flowisle/jobs/launch.hpp>

#include <gtest/gtest.h>

namespace flowisle {
namespace {

TEST(FairShare, DividesEachCpuAmongThoseWhoMayUseIt) {
    const std::vector<int> all{0, 1, 2, 3, 4, 5};
    EXPECT_EQ(fair_share({all}, 0), 6);
    EXPECT_EQ(fair_share({all, all, all}, 1), 2);
    EXPECT_EQ(fair_share({all, all, all, all}, 3), 1);
    // Two ranks share one socket, and the third has the other to itself.
    const std::vector<std::vector<int>> sockets{{0, 1, 2, 3}, {0, 1, 2, 3}, {4, 5, 6, 7}};
    EXPECT_EQ(fair_share(sockets, 0), 2);
    EXPECT_EQ(fair_share(sockets, 2), 4);
}

TEST(FairShare, IsNoWholeCpuWhenRanksOutnumberCpus) {
    EXPECT_EQ(fair_share({{0}, {0}, {0}}, 2), 0);
}

}  // namespace
}  // namespace flowisle
