// The report on a campaign, as a page and as JSON.
#pragma once

#include <flowisle/analysis/page/page.hpp>
#include <flowisle/analysis/report/study.hpp>

namespace flowisle::analysis {

/// Adds a section for each experiment. Experiments are never pooled, since they may differ in
/// problem or budget.
void write_report(Page& page, const Results& results, const std::vector<ExperimentStudy>& studies,
                  const ReportOptions& options);

/// The numbers of the page, unrounded, as one JSON document. docs/reports.md describes it.
std::string report_json(const Results& results, const std::vector<ExperimentStudy>& studies,
                        const ReportOptions& options, const std::string& page);

}  // namespace flowisle::analysis
