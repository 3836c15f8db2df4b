#include <flowisle/framework/random.hpp>

#include <gtest/gtest.h>

#include <map>
#include <set>
#include <vector>

namespace flowisle {
namespace {

TEST(Random, ShufflesIntoEveryOrderEquallyOften) {
    Random rng(1);
    std::map<std::vector<int>, int> seen;
    for (int draw = 0; draw < 24'000; ++draw) {
        std::vector<int> items{0, 1, 2, 3};
        rng.shuffle(items);
        ++seen[items];
    }
    ASSERT_EQ(seen.size(), 24U);
    double chi_square = 0;
    for (const auto& [order, count] : seen) chi_square += (count - 1000) * (count - 1000) / 1000.0;
    // The 99.9% point for 23 degrees of freedom.
    EXPECT_LT(chi_square, 49.7);
}

TEST(Random, ARangeHasBothItsEndsAndNothingBeyond) {
    Random rng(2);
    std::set<std::int64_t> seen;
    for (int draw = 0; draw < 200; ++draw) seen.insert(rng.between(-2, 1));
    EXPECT_EQ(seen, (std::set<std::int64_t>{-2, -1, 0, 1}));
}

TEST(Random, NeighbouringSeedsAndPartsShareNoStream) {
    std::set<std::uint64_t> draws;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        for (std::uint64_t part = 0; part < 40; ++part) {
            Random rng(derive_seed(seed, part));
            for (int draw = 0; draw < 4; ++draw) draws.insert(rng.bits());
        }
    }
    EXPECT_EQ(draws.size(), 40U * 40 * 4);
}

}  // namespace
}  // namespace flowisle
