// BIH, the best insertion heuristic of Bianco, Dell'Olmo and Giordani (1999).
#pragma once

#include <flowisle/framework/budget.hpp>
#include <flowisle/framework/scans.hpp>

namespace flowisle {

/// From empty, commits the job and position that give the least partial cost; the lowest job and
/// then the earliest position win a tie. If the deadline expires, the rest are appended.
Solution best_insertion_heuristic(Scans& scans, Deadline& deadline);

}  // namespace flowisle
