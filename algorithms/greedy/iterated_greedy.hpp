// Iterated greedy as Ruiz and Stützle (2007) define it.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/walk.hpp>

namespace flowisle {

class IteratedGreedy : public Walk {
public:
    IteratedGreedy(const SearchContext& context, const Parameters& parameters);

    /// `d` and `tau`, with the paper's values as defaults.
    static std::vector<Parameter> parameters();

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

protected:
    /// NEH, unless a variant knows better.
    virtual Solution construct(Deadline& deadline);

private:
    int destruction_;
};

}  // namespace flowisle
