// Tells a benchmark's text file, which starts with its size, from a table, which does not.
#pragma once

#include <flowisle/problems/files/layout.hpp>
#include <flowisle/problems/files/rows.hpp>

namespace flowisle {

/// The prose before an instance may hold numbers, but no line of it starts with two.
bool could_be_size(const Cells& values);

/// Throws an InputError if the first row could be a size as well as a job.
bool is_table(const Rows& rows, Layout layout);

}  // namespace flowisle
