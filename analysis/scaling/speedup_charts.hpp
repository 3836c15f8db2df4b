// The figures of a sweep over ranks and threads.
#pragma once

#include <flowisle/analysis/page/chart.hpp>
#include <flowisle/analysis/scaling/speedups.hpp>

namespace flowisle::analysis {

Chart speedup_chart(const Speedups& found);
Chart efficiency_chart(const Speedups& found);
Chart prediction_chart(const Speedups& found);
Chart run_time_chart(const Speedups& found);
Chart share_chart(const Speedups& found);

/// A logarithmic axis with a tick at each of these counts that has room for its label.
Axis count_axis(std::string label, std::vector<int> counts);

}  // namespace flowisle::analysis
