// Poses a problem on an instance, with the recipes that need an algorithm to do so.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>

#include <memory>
#include <string>
#include <vector>

namespace flowisle {

/// Throws an InputError if the instance lacks what the problem needs.
std::unique_ptr<Flowshop> pose_problem(const ProblemEntry& problem, const Instance& instance);

/// A warning for each kind of data in the instance that the problem ignores.
std::vector<std::string> ignored_data(const ProblemEntry& problem, const Instance& instance);

}  // namespace flowisle
