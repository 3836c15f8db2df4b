// Instances by name or from files.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <string>

namespace flowisle {

/// Reads a built-in name, a file, or FILE#NAME or FILE#NUMBER within a file of several. Throws an
/// InputError that names the file, the line and the cause.
Instance load_instance(const std::string& source, const std::string& layout = "auto");

}  // namespace flowisle
