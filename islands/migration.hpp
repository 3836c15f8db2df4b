// Migration is three independent choices: the topology, who leaves, and whom a migrant replaces.
#pragma once

#include <flowisle/framework/search.hpp>
#include <flowisle/islands/topology.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace flowisle {

/// Who leaves: the best members, any members, or the winners of tournaments of two.
enum class Emigration { best, random, tournament };

inline constexpr std::int64_t kLongestInterval = 1'000'000'000'000;

struct Migration {
    Shape topology = Shape::ring;
    /// The iterations between two rounds of migration; see interval_of().
    std::optional<std::int64_t> every{};
    /// How many solutions an island sends along each of its edges in a round.
    int migrants = 1;
    Emigration emigration = Emigration::best;
    Replacement replacement = Replacement::worst_if_better;
    /// Whether islands search on without waiting for their neighbours' migrants.
    bool async = false;
};

/// The interval that was asked for, or else the default, shortened to give an iteration budget ten
/// rounds.
std::int64_t interval_of(const Migration& migration, const Budget& budget);

/// `count` different members, or all of a smaller population. The earlier member wins a tie.
std::vector<Solution> choose_emigrants(std::vector<Solution> population, int count,
                                       Emigration emigration, Random& rng);

/// The share of positions at which two members hold different jobs, as a mean over all pairs of
/// the two or more members.
double diversity_of(const std::vector<Solution>& population);

}  // namespace flowisle
