// A study of sizes, for the terminal, as JSON and as a page.
#pragma once

#include <flowisle/analysis/page/page.hpp>
#include <flowisle/analysis/scaling/growth.hpp>

namespace flowisle::analysis {

std::string growth_text(const GrowthFindings& found);

/// One JSON document, which names the page.
std::string growth_json(const GrowthFindings& found, const std::string& page);

void write_growth(Page& page, const GrowthFindings& found);

}  // namespace flowisle::analysis
