// Instances by the recipe of França, Tin and Buriol.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <cstdint>
#include <vector>

namespace flowisle {

struct NoWaitClass {
    int jobs = 0;
    int machines = 0;
    /// The paper's R_max; 0 for no release dates.
    Time max_release = 0;
};

/// The paper's 54 classes, in the order of its Tables 3 to 5.
std::vector<NoWaitClass> no_wait_classes();

/// Processing times uniform on 5 to 10, setups on 1 to 5, and release dates on 1 to the class's
/// greatest. Throws an InputError if the setups would not fit in memory.
Instance no_wait_instance(NoWaitClass kind, std::uint64_t seed);

/// The paper's five instances of a class, from `seed` and the four seeds after it.
std::vector<Instance> no_wait_instances(NoWaitClass kind, std::uint64_t seed);

}  // namespace flowisle
