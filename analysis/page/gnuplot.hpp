// A chart as a gnuplot script and its data.
#pragma once

#include <flowisle/analysis/page/chart.hpp>

#include <string>

namespace flowisle::analysis {

/// Both take a settled chart. The script reads NAME.dat, and writes NAME.svg and NAME.pdf.
std::string gnuplot_script(const Chart& chart, const std::string& name);
std::string gnuplot_data(const Chart& chart);

}  // namespace flowisle::analysis
