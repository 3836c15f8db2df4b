// What `solve` prints and writes about its trial.
#pragma once

#include <flowisle/cli/command.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/islands/archipelago.hpp>

namespace flowisle::cli {

struct SolvedTrial {
    /// As the user gave it; the problem's own may have more.
    const Instance& instance;
    const Flowshop& problem;
    const Archipelago& plan;
    TrialRecord record;
    /// The options that were set, under their campaign keys.
    std::map<std::string, std::string> options;
};

/// A few lines for a person to read.
std::string trial_text(const SolvedTrial& trial);
Json trial_json(const SolvedTrial& trial);

/// Throws an InputError if --output, --schedule or --gantt could not be written, or would replace
/// the instance's file or each other. It is better to know that before the search.
void check_trial_files(const Invocation& call);
void write_trial_files(const Invocation& call, const SolvedTrial& trial);

/// The starts or the ends of the operations, indexed [job][machine].
Json times_json(const Instance& instance, const Schedule& schedule, Time Operation::* field);

}  // namespace flowisle::cli
