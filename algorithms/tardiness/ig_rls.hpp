// IG_RLS of Karabulut (2016): iterated greedy for total tardiness, with a random local search.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/tardiness/random_local_search.hpp>
#include <flowisle/algorithms/walk.hpp>

namespace flowisle {

/// The sum over jobs of (LB - due date) / 10n. Taking Taillard's bound as LB is our reading.
double karabulut_temperature(const Instance& instance);

class IgRls final : public Walk {
public:
    /// The problem must be a Tardiness.
    IgRls(const SearchContext& context, const Parameters& parameters);

    /// `d` and `tau`, with the paper's values as defaults.
    static std::vector<Parameter> parameters();

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

private:
    IgRls(const SearchContext& context, const Parameters& parameters, const Tardiness& problem);

    int destruction_;
    RandomLocalSearch local_search_;
};

}  // namespace flowisle
