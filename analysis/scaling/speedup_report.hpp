// A sweep over ranks and threads, for the terminal and as a page.
#pragma once

#include <flowisle/analysis/page/page.hpp>
#include <flowisle/analysis/scaling/speedups.hpp>

namespace flowisle::analysis {

std::string speedups_text(const Speedups& found);

void write_speedups(Page& page, const Speedups& found);

}  // namespace flowisle::analysis
