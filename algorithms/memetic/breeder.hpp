// What one thread needs to make the memetic algorithm's children.
#pragma once

#include <flowisle/algorithms/memetic/crossovers.hpp>
#include <flowisle/algorithms/no_wait/arc_insertion.hpp>
#include <flowisle/algorithms/parameters.hpp>

#include <optional>

namespace flowisle {

/// On the no-wait problem it uses the paper's distances and RAI. On any other, the distance
/// between two jobs is what the second adds to the cost of the first, NEH stands in for the nearest
/// neighbour, and insertion descent for RAI.
class Breeder {
public:
    Breeder(const Problem& problem, const Parameters& parameters);

    Child construct(Deadline& deadline);
    Child draw(Random& rng) const;
    /// A crossover and, now and then, a mutation.
    Child breed(Jobs first, Jobs second, Random& rng, Deadline& deadline);
    Solution improve(const Child& child, Random& rng, Deadline& deadline);

    std::int64_t evaluations() const { return scans_.evaluations(); }
    /// The time spent in improve().
    double local_search_seconds() const { return local_search_seconds_; }

private:
    enum class Crossover { pmx, ox, dpx, sax };

    Child cross(Jobs first, Jobs second, Random& rng, Deadline& deadline);
    Distance distance();

    Scans scans_;
    const Arcs* arcs_ = nullptr;
    std::optional<ArcInsertion> arc_insertion_;
    Crossover crossover_ = Crossover::pmx;
    double mutation_;
    double local_search_seconds_ = 0;
};

}  // namespace flowisle
