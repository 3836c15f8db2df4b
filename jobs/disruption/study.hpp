// The trials of a campaign whose problem is "disrupted".
#pragma once

#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/framework/trial_record.hpp>
#include <flowisle/jobs/trial_options.hpp>
#include <flowisle/problems/disruption/events.hpp>

#include <map>
#include <string>
#include <vector>

namespace flowisle {

/// The baseline and the events follow from these and the instance, so they are the same in every
/// trial.
struct DisruptionOptions {
    /// A trial plays the events once for each.
    std::vector<double> alphas{0.5};
    /// In the user's units.
    double tolerance = 0;
    /// The text of an events file. Without it, events are drawn at these rates from this seed.
    std::string events;
    EventRates rates;
    std::uint64_t events_seed = 1;
};

/// The keys that only a disrupted experiment has.
const std::vector<std::string>& disruption_keys();

/// Reads those keys among an experiment's options, and passes over all others. `alpha` is a list
/// with commas, and `events` the text of the file. Throws an InputError for a bad value.
DisruptionOptions disruption_options(const std::map<std::string, std::string>& options);

/// Throws an InputError for whatever would keep the trial from running. It is quick.
void check_disrupted_trial(const Catalogue& catalogue, const Instance& instance,
                           const TrialOptions& options, const DisruptionOptions& disruption);

/// Fills in all of the record but its place in a campaign. An algorithm is one method, several
/// joined by '+', or "auto" for the paper's four; the budget is that of one method at one point.
/// The record's sequence and objective are the final sequence and makespan under the last alpha,
/// so the sequence also holds the jobs that arrived.
TrialRecord run_disrupted_trial(const Catalogue& catalogue, const Instance& instance,
                                const TrialOptions& options, const DisruptionOptions& disruption,
                                std::uint64_t seed, const Poll& on_poll = {});

/// Plays the stored choices again and evaluates every method's answer at every point. Returns the
/// first thing that is wrong, or an empty text.
std::string verify_disrupted_trial(const Instance& instance, const DisruptionOptions& disruption,
                                   const TrialRecord& trial);

}  // namespace flowisle
