// The Gantt chart of a schedule.
#pragma once

#include <flowisle/analysis/page/drawing.hpp>
#include <flowisle/problems/schedule.hpp>

#include <string_view>

namespace flowisle::analysis {

/// It has a row for each machine. Setups, downtime, new jobs and moved operations
/// are marked and named in a legend, and each bar has its times as a tooltip. The instance must
/// hold every job of the schedule, arrivals included.
Drawing draw_gantt(const Instance& instance, const Schedule& schedule, std::string_view title);

}  // namespace flowisle::analysis
