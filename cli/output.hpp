// What commands print: results on standard output, warnings on standard error.
#pragma once

#include <flowisle/framework/solution.hpp>

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace flowisle::cli {

/// Keeps its fields in the order in which they were set.
using Json = nlohmann::ordered_json;

void print_json(const Json& document);

/// A whole value as an integer, so that a makespan reads 1278 and not 1278.0.
Json json_number(double value);

/// The jobs counted from 1.
std::vector<int> numbered(Jobs sequence);

/// "3,1,2", as --sequence takes it.
std::string sequence_text(Jobs sequence);

void warn(std::string_view message);

}  // namespace flowisle::cli
