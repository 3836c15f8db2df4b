// The catalogue that flowisle ships.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

/// Every built-in problem and algorithm. A program may add its own to the result.
Catalogue built_in_catalogue();

/// The same, made once.
const Catalogue& default_catalogue();

}  // namespace flowisle
