// What the commands of a campaign print about it.
#pragma once

#include <flowisle/cli/output.hpp>
#include <flowisle/jobs/campaign/status.hpp>

#include <cstdio>

namespace flowisle::cli {

/// "0.4 s", "12 min" or "3.5 h".
std::string duration_text(double seconds);

/// A line for each of the first few, and how many more there are.
void print_failures(std::FILE* stream, const std::vector<FailureRecord>& failures);

Json failures_json(const std::vector<FailureRecord>& failures);

/// planned, done, failed and remaining.
Json counts_json(const TrialCounts& counts);

}  // namespace flowisle::cli
