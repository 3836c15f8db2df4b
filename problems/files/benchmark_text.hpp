// The text files of the published benchmarks: a size, then rows of numbers. They are those of
// Taillard (1993), OR-Library, Vallada, Ruiz and Framinan (2015), Vallada, Ruiz and Minella (2008)
// with due dates, and Ruiz, Maroto and Alcaraz (2005) with setups.
#pragma once

#include <flowisle/problems/files/layout.hpp>
#include <flowisle/problems/files/rows.hpp>

namespace flowisle {

/// Every instance of the file. One that the file does not name has an empty name.
std::vector<Instance> read_benchmark_text(const Rows& rows, Layout layout);

}  // namespace flowisle
