// Rescheduling methods, compared at the points that they all answered.
#pragma once

#include <flowisle/analysis/comparison.hpp>

namespace flowisle::analysis {

/// Measures each answer by its RPD from the best Z of its point, as Katragjini, Vallada and Ruiz
/// (2013) do. There is a comparison for each alpha of each algorithm that is a team of methods;
/// teams are never mixed, since their choices lead them to different points.
std::vector<Comparison> compare_at_events(const Results& results,
                                          const ExperimentRecord& experiment);

}  // namespace flowisle::analysis
