// Total tardiness instances by the recipe of Vallada, Ruiz and Minella (2008).
#pragma once

#include <flowisle/framework/random.hpp>
#include <flowisle/problems/instance.hpp>

#include <cstdint>
#include <vector>

namespace flowisle {

struct TardinessClass {
    int jobs = 0;
    int machines = 0;
    /// T: how early the due dates are, as a share of the makespan.
    double tardiness_factor = 0;
    /// R: how far they spread, as a share of the makespan.
    double due_range = 0;
};

/// Times uniform on 1 to 99, and due dates uniform on the whole numbers from P(1 - T - R/2) to
/// P(1 - T + R/2), each end rounded to the nearest, where P is Taillard's bound. Due dates may be
/// negative. Each class and replicate of a seed has a stream of its own.
Instance tardiness_instance(const TardinessClass& kind, std::uint64_t seed, int replicate = 1);

/// The same due dates for any times.
void draw_due_dates(Instance& instance, double factor, double range, Random& rng);

/// Five replicates of each of the 108 classes of the published design.
std::vector<Instance> tardiness_design(std::uint64_t seed);

}  // namespace flowisle
