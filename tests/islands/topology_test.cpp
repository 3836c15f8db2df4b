#include <flowisle/islands/placement.hpp>
#include <flowisle/islands/topology.hpp>

#include <gmock/gmock.h>

#include <set>

namespace flowisle {
namespace {

using namespace islands;
using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

Topology topology_of(const char* name, int islands, std::uint64_t seed) {
    return Topology(built_in_topologies().at(name)(islands, seed));
}

TEST(Topology, HasTheEdgesOfItsPicture) {
    EXPECT_THAT(topology_of("ring", 5, 1).destinations(4), ElementsAre(0));
    EXPECT_THAT(topology_of("biring", 5, 1).destinations(0), ElementsAre(1, 4));
    // Three rows of four.
    EXPECT_THAT(topology_of("torus", 12, 1).destinations(0), ElementsAre(1, 3, 4, 8));
    EXPECT_THAT(topology_of("hypercube", 8, 1).destinations(5), ElementsAre(1, 4, 7));
    EXPECT_THAT(topology_of("complete", 4, 1).destinations(2), ElementsAre(0, 1, 3));
    EXPECT_THAT(topology_of("tree", 7, 1).destinations(2), ElementsAre(0, 5, 6));
    EXPECT_THAT(topology_of("none", 7, 1).destinations(2), IsEmpty());
}

TEST(Topology, AdaptsToACountThatDoesNotFit) {
    EXPECT_THAT(topology_of("torus", 7, 1).destinations(0), ElementsAre(1, 6));
    EXPECT_THAT(topology_of("hypercube", 6, 1).destinations(3), ElementsAre(1, 2));
    EXPECT_THAT(topology_of("biring", 2, 1).destinations(0), ElementsAre(1));
}

TEST(Topology, LetsEveryIslandReachAllOthers) {
    for (const auto& [shape, edges] : built_in_topologies()) {
        if (shape == "none") continue;
        for (int islands = 1; islands <= 18; ++islands) {
            SCOPED_TRACE(shape + " of " + std::to_string(islands));
            const Topology topology(edges(islands, 3));
            for (int first = 0; first < islands; ++first) {
                std::vector<int> reached{first};
                std::set<int> seen{first};
                for (std::size_t next = 0; next < reached.size(); ++next) {
                    for (const int island : topology.destinations(reached[next])) {
                        if (seen.insert(island).second) reached.push_back(island);
                    }
                }
                EXPECT_EQ(count_of(reached), islands);
                EXPECT_THAT(topology.destinations(first), Not(Contains(first)));
            }
        }
    }
}

TEST(Topology, SourcesMirrorDestinations) {
    for (const auto& [shape, edges] : built_in_topologies()) {
        for (int islands = 1; islands <= 18; ++islands) {
            const Topology topology(edges(islands, 3));
            std::vector<std::vector<int>> sources(islands);
            for (int island = 0; island < islands; ++island) {
                for (const int other : topology.destinations(island))
                    sources[other].push_back(island);
            }
            for (int island = 0; island < islands; ++island) {
                EXPECT_EQ(topology.sources(island), sources[island]) << shape;
            }
        }
    }
}

TEST(Topology, RandomEdgesFollowTheSeed) {
    const auto edges = [](std::uint64_t seed) {
        return topology_of("random", 100, seed).destinations(0);
    };
    EXPECT_EQ(edges(1), edges(1));
    EXPECT_NE(edges(1), edges(2));
}

TEST(Placement, GivesEachIslandOneRankAndEachRankItsShare) {
    for (int islands = 1; islands <= 12; ++islands) {
        for (int ranks = 1; ranks <= 12; ++ranks) {
            const Placement placement{islands, ranks};
            int next = 0;
            for (int rank = 0; rank < ranks; ++rank) {
                const Range mine = placement.islands_on(rank);
                EXPECT_EQ(mine.first, next);
                EXPECT_GE(mine.size(), islands / ranks);
                EXPECT_LE(mine.size(), (islands + ranks - 1) / ranks);
                for (; next < mine.last; ++next) EXPECT_EQ(placement.rank_of(next), rank);
                EXPECT_EQ(placement.island_helped_by(rank), next - 1);
                EXPECT_GT(next, 0);
            }
            EXPECT_EQ(next, islands);
        }
    }
}

}  // namespace
}  // namespace flowisle
