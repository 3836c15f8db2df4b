// The trials of a campaign under disruptions.
#pragma once

#include <flowisle/jobs/campaign/procedure.hpp>

namespace flowisle {

/// Its entry poses the shop before any event. An algorithm is one method, several joined by '+', or
/// "auto" for the paper's four; the budget is that of one method at one point. A record's sequence
/// and objective are the final sequence and makespan under the last alpha, so the sequence also
/// holds the jobs that arrived.
CampaignProblem disrupted_problem();

}  // namespace flowisle
