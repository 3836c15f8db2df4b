#include <flowisle/jobs/scaling/placement.hpp>

#include <gtest/gtest.h>

namespace flowisle {
namespace {

TEST(Placement, IsSoundWhenEachThreadCanHaveACpu) {
    EXPECT_EQ(placement_on_host({{0, 1}, {2, 3}}, 2, 4), Placement::sound);
    EXPECT_EQ(placement_on_host({{0, 1, 2}, {0, 1, 2}, {0, 1, 2}}, 1, 3), Placement::sound);
}

TEST(Placement, IsBadlyBoundWhenMasksWasteCpusThatTheHostHas) {
    EXPECT_EQ(placement_on_host({{0}, {1}}, 2, 8), Placement::badly_bound);
    // Three CPUs for three ranks, but two of the ranks share one.
    EXPECT_EQ(placement_on_host({{0}, {0}, {1, 2}}, 1, 8), Placement::badly_bound);
}

TEST(Placement, IsOversubscribedBeyondTheHostOrItsQuota) {
    EXPECT_EQ(placement_on_host({{0, 1}, {0, 1}}, 2, 2), Placement::oversubscribed);
    EXPECT_EQ(placement_on_host({{0, 1, 2, 3}}, 2, 1.5), Placement::oversubscribed);
}

}  // namespace
}  // namespace flowisle
