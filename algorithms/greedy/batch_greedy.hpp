// Iterated greedy for vector lanes: its descent scans a block of jobs at a time.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/walk.hpp>

namespace flowisle {

/// How one iteration makes a new local optimum from an old one.
struct Rebuild {
    int destruction = 4;
    /// Whether the problem's own rule, and not the earliest position, breaks ties in the repair.
    bool idle = false;
    /// Whether to descend also before the removed jobs go back (Dubois-Lacoste et al., 2017).
    bool descend_partial = false;

    Solution operator()(Solution solution, Scans& scans, Random& rng, Deadline& deadline) const;
};

class BatchGreedy : public Walk {
public:
    BatchGreedy(const SearchContext& context, const Parameters& parameters);

    /// With the given defaults for the jobs removed, the temperature factor and the partial
    /// descent.
    static std::vector<Parameter> parameters(const std::string& d, const std::string& tau,
                                             bool partial = false);

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

protected:
    /// NEH with ties by idle time, unless a variant knows better.
    virtual Solution construct(Deadline& deadline);

private:
    Rebuild rebuild_;
};

}  // namespace flowisle
