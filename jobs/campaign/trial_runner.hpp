// Runs the trials of a plan, one at a time.
#pragma once

#include <flowisle/jobs/campaign/plan.hpp>

namespace flowisle {

/// For one thread. It keeps the last problem that it posed, since replicates follow each other.
class TrialRunner {
public:
    TrialRunner(const Plan& plan, const Catalogue& catalogue)
        : plan_(&plan), catalogue_(&catalogue) {}

    /// Collective on `group`, if there is one. A trial that throws gives a failure.
    queue::Outcome run(Place place, Communicator* group, const Poll& on_poll);

private:
    void prepare(const Cell& cell);
    TrialRecord run_prepared(std::uint64_t seed, Communicator* group, const Poll& on_poll) const;

    const Plan* plan_;
    const Catalogue* catalogue_;
    const Cell* cell_ = nullptr;
    TrialOptions options_;
    Instance instance_;
    /// Null for a disrupted trial.
    std::unique_ptr<Flowshop> problem_;
};

}  // namespace flowisle
