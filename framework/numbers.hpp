// Numbers that users type as options and parameters.
#pragma once

#include <cstdint>
#include <string_view>

namespace flowisle {

/// Reads a whole number from low to high, or throws an InputError that names `what`.
std::int64_t parse_integer(std::string_view what, std::string_view text, std::int64_t low,
                           std::int64_t high);

/// Reads a finite number from low to high, or throws an InputError that names `what`.
double parse_real(std::string_view what, std::string_view text, double low, double high);

}  // namespace flowisle
