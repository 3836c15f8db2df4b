// Rows of "machine time" pairs, as OR-Library writes a job.
#pragma once

#include <flowisle/problems/files/rows.hpp>

namespace flowisle {

/// The values of a row that should have `count`. Some sets are printed three characters to a value,
/// so that "  6100" is a 6 and a 100; those are taken apart.
Cells unfused_values(const Rows& rows, int row, int count);

enum class Route { flowshop, job_shop, none };

/// What every `step`th value spells: the machines in order, counted from 0 or from 1; the same
/// machines in another order; or neither.
Route route_of(const Cells& values, int machines, int step = 2);

}  // namespace flowisle
