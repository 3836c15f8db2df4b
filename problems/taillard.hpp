// Taillard's (1993) benchmark: its generator, and the 120 instances ta001 to ta120.
#pragma once

#include <flowisle/problems/instance.hpp>
#include <flowisle/problems/taillard_table.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// Times uniform on 1 to 99, from Taillard's generator. The seed is from 1 to 2^31 - 2.
Instance taillard_instance(int jobs, int machines, std::int64_t seed);

std::vector<std::string> built_in_names();
std::optional<Instance> built_in_instance(std::string_view name);

/// One column of the table of best published values, by instance. No search may call it.
std::map<std::string, double> taillard_values(int TaillardRow::* column);

}  // namespace flowisle
