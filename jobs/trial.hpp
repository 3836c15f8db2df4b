// Runs one trial: a search or an archipelago on a problem, within a budget.
#pragma once

#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/framework/trial_record.hpp>
#include <flowisle/islands/archipelago.hpp>
#include <flowisle/jobs/trial_options.hpp>

namespace flowisle {

/// The archipelago that the options come to on so many ranks; a single search is one island. When
/// only time limits it, `auto` takes an asynchronous island on each rank. Throws an InputError
/// unless the trial can run.
Archipelago plan_trial(const Catalogue& catalogue, const Flowshop& problem,
                       const TrialOptions& options, std::uint64_t seed, int ranks);

/// Throws an InputError unless the trial can run, so that bad input is found before any search.
void check_trial(const Catalogue& catalogue, const Flowshop& problem, const TrialOptions& options,
                 int ranks = 1);

/// Fills in all of the record but its place in a campaign. The result is evaluated again by the
/// plain evaluator, and a mismatch throws. The caller has applied options.simd, which holds for
/// the whole process.
TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Poll on_poll = {});

/// The same on a group of ranks, which all call it with the same arguments, threads aside. Only
/// the record of the group's rank 0 is whole. A stop or a failure on one rank ends all of them.
TrialRecord run_trial(const Catalogue& catalogue, const Flowshop& problem,
                      const TrialOptions& options, std::uint64_t seed, Communicator& group,
                      Poll on_poll = {}, std::function<void(const Progress&)> watch = {});

}  // namespace flowisle
