// The results of the tests, as tables and as plain sentences.
#pragma once

#include <flowisle/analysis/report/findings.hpp>
#include <flowisle/analysis/table.hpp>

namespace flowisle::analysis {

/// "95%".
std::string percent(double confidence);

Table anova_table(const Anova& anova, std::string caption);
Table rank_table(const Findings& findings);
Table pair_table(const Findings& findings);

/// The least, greatest and mean time of each method at a point, by alpha.
Table method_time_table(const TeamFindings& team);

std::string anova_conclusion(const Anova& anova, const std::string& measure, double confidence);
std::string tukey_conclusion(const Findings& findings, double confidence);
std::string friedman_conclusion(const Findings& findings, double confidence);
std::string wilcoxon_conclusion(const Findings& findings, double confidence);

}  // namespace flowisle::analysis
