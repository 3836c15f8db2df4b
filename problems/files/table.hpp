// Spreadsheets: a row for each job, and a column for each machine and each date.
#pragma once

#include <flowisle/problems/files/layout.hpp>
#include <flowisle/problems/files/rows.hpp>

namespace flowisle {

/// The instance has no name. Throws an InputError that names the line and the cause.
Instance read_table(const Rows& rows, Layout layout);

/// A table that reads back as the same instance, but for its name.
std::string instance_to_csv(const Instance& instance);

}  // namespace flowisle
