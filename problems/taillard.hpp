// Taillard's (1993) benchmark: its generator, and the 120 instances ta001 to ta120.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// Times uniform on 1 to 99, from Taillard's generator. The seed is from 1 to 2^31 - 2.
Instance taillard_instance(int jobs, int machines, std::int64_t seed);

std::vector<std::string> built_in_names();
std::optional<Instance> built_in_instance(std::string_view name);

/// The best published objective of a built-in instance, for reports only: no search may call it.
/// Empty unless the instance's data, and not only its name, is the built-in one.
std::optional<double> best_known(const Instance& instance, std::string_view problem);

}  // namespace flowisle
