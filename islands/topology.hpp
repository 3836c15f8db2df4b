// Who sends migrants to whom.
#pragma once

#include <flowisle/framework/migration.hpp>

namespace flowisle {

/// In each but `none`, every island can reach all others. docs/islands.md draws them.
const std::map<std::string, MigrationPolicies::Topology>& built_in_topologies();

/// A fixed graph on islands that count from 0. No island is its own neighbour.
class Topology {
public:
    explicit Topology(std::vector<std::vector<int>> destinations);

    /// In rising order.
    const std::vector<int>& destinations(int island) const { return destinations_[island]; }
    const std::vector<int>& sources(int island) const { return sources_[island]; }

private:
    std::vector<std::vector<int>> destinations_;
    std::vector<std::vector<int>> sources_;
};

}  // namespace flowisle
