// Which instruction set the vector kernels use.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// The names that limit_simd accepts.
const std::vector<std::string>& simd_names();

/// Allows scanners made from now on no wider instruction set than `name`, in the whole process.
/// Results never depend on it. Throws an InputError for an unknown name.
void limit_simd(std::string_view name);

/// The instruction set in use: the widest that is both allowed and present.
std::string simd_in_use();

}  // namespace flowisle
