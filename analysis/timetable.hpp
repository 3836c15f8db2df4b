// A schedule as a table of times, in the user's units and with the user's names.
#pragma once

#include <flowisle/problems/schedule.hpp>

#include <string>

namespace flowisle::analysis {

/// A row for each job in the order of the sequence, with "start-end" on each machine, and its due
/// date and tardiness if the instance has due dates. Breakdowns follow.
std::string timetable_text(const Instance& instance, const Schedule& schedule);

/// A row for each operation: position, job, machine, start, end; and setup, new and moved where
/// the schedule has any.
std::string timetable_csv(const Instance& instance, const Schedule& schedule);

}  // namespace flowisle::analysis
