// The native JSON file, which holds all that an instance can.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <string>
#include <string_view>

namespace flowisle {

/// Throws an InputError that names `file`, the line and the cause.
Instance instance_from_json(std::string_view text, std::string_view file);

/// One row of times to a line, exactly, in the user's units.
std::string instance_to_json(const Instance& instance);

}  // namespace flowisle
