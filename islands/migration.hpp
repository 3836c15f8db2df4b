// The built-in policies of migration, and what the choices of one archipelago come to.
#pragma once

#include <flowisle/islands/topology.hpp>

namespace flowisle {

inline constexpr std::int64_t kLongestInterval = 1'000'000'000'000;

struct MigrationRules {
    /// A policy in `added` goes before a built-in one. Throws an InputError for an unknown name.
    MigrationRules(const Migration& migration, int islands, std::uint64_t seed,
                   const MigrationPolicies* added = nullptr);

    Topology topology;
    MigrationPolicies::Emigration choose;
    MigrationPolicies::Admission admit;
};

/// The interval that was asked for, or else the default, shortened to give an iteration budget ten
/// rounds.
std::int64_t interval_of(const Migration& migration, const Budget& budget);

/// `count` different members, or all of a smaller population. The earlier member wins a tie.
std::vector<Solution> choose_emigrants(std::vector<Solution> population, int count,
                                       const MigrationPolicies::Emigration& choose, Random& rng);

/// The share of positions at which two members hold different jobs, as a mean over all pairs of
/// the two or more members.
double diversity_of(const std::vector<Solution>& population);

}  // namespace flowisle
