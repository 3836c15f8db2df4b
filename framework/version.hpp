// Which build this is.
#pragma once

#include <string_view>

namespace flowisle {

std::string_view version();

/// The git commit of the sources, or "unknown" outside a checkout.
std::string_view commit();

}  // namespace flowisle
