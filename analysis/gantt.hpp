// The Gantt chart of a schedule.
#pragma once

#include <flowisle/problems/schedule.hpp>

#include <string>
#include <string_view>

namespace flowisle::analysis {

/// A whole SVG file, with a row for each machine. Setups, downtime, new jobs and moved operations
/// are marked and named in a legend, and each bar has its times as a tooltip. The instance must
/// hold every job of the schedule, arrivals included.
std::string gantt_svg(const Instance& instance, const Schedule& schedule, std::string_view title);

}  // namespace flowisle::analysis
