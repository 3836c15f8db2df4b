// Instances by name or from files.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// Reads a built-in name, a file, or FILE#NAME or FILE#NUMBER within a file of several. An instance
/// that its file does not name is named after the file. `layout` is spelt as for --layout. Throws
/// an InputError that names the file, the line and the cause.
Instance load_instance(const std::string& source, const std::string& layout = "auto");

/// The same, but a file of several without a # gives them all.
std::vector<Instance> load_instances(const std::string& source, const std::string& layout = "auto");

/// The instances of a UTF-8 text in any layout. `file` names it in errors.
std::vector<Instance> parse_instances(std::string_view text, std::string_view file,
                                      const std::string& layout = "auto");

}  // namespace flowisle
