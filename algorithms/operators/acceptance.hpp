// Whether a walk moves on to a new solution.
#pragma once

#include <flowisle/framework/random.hpp>
#include <flowisle/framework/solution.hpp>

#include <cmath>

namespace flowisle {

/// The Metropolis rule at a constant temperature. It never gives up feasibility, and at a
/// temperature that is not positive it accepts only what is no worse.
class Metropolis {
public:
    explicit Metropolis(double temperature) : temperature_(temperature) {}

    bool accepts(Cost candidate, Cost current, Random& rng) const {
        if (candidate <= current) return true;
        if (temperature_ <= 0 || (current.feasible() && !candidate.feasible())) return false;
        const Time loss = candidate.violation > current.violation
                              ? candidate.violation - current.violation
                              : candidate.objective - current.objective;
        return rng.chance(std::exp(-static_cast<double>(loss) / temperature_));
    }

private:
    double temperature_;
};

}  // namespace flowisle
