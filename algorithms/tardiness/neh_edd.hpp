// NEH-EDD of Kim (1993), which is NEH by earliest due date, with a rule for its many ties.
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/framework/scans.hpp>
#include <flowisle/problems/sums/sums.hpp>

namespace flowisle {

/// Among positions of equal tardiness, takes the one that frees the machines soonest in sum, after
/// Fernandez-Viagas and Framinan (2015). If the deadline expires, the jobs left are appended.
Solution neh_edd_by_least_idle(const Tardiness& problem, Scans& scans, Deadline& deadline);

}  // namespace flowisle
