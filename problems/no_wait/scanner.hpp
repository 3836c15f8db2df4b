// The scans of the no-wait flowshop.
#pragma once

#include <flowisle/framework/problem.hpp>
#include <flowisle/problems/no_wait/arcs.hpp>

#include <memory>

namespace flowisle {

/// A scanner that judges every insertion, move and swap in constant time, by joining segments.
std::unique_ptr<Scanner> segment_scanner(const Problem& problem, const Arcs& arcs);

}  // namespace flowisle
