// Runs one trial: a search on a problem, within a budget.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/framework/trial_record.hpp>
#include <flowisle/islands/transport/communicator.hpp>
#include <flowisle/jobs/trial_options.hpp>

namespace flowisle {

/// The budget that the options come to on this problem, with the algorithm's default if they set
/// none. Throws an InputError for an unknown algorithm or parameter, so it also checks a trial
/// before anything runs.
Budget trial_budget(const Catalogue& catalogue, const Flowshop& problem,
                    const TrialOptions& options);

/// Throws an InputError unless the trial can run, so that bad input is found before any search.
void check_trial(const Catalogue& catalogue, const Flowshop& problem, const TrialOptions& options,
                 int ranks = 1);

/// Fills in all of the record but its place in a campaign. The result is evaluated again by the
/// plain evaluator, and a mismatch throws. The caller has applied options.simd, which holds for
/// the whole process.
TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Errand errand = {});

/// The same on a group of ranks, which all call it with the same arguments, threads aside. Only
/// the record of the group's rank 0 is whole. A stop or a failure on one rank ends all of them.
TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Communicator& group,
                      Errand errand = {});

}  // namespace flowisle
