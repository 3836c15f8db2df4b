// The trials of a campaign, found by their place in its plan.
#pragma once

#include <flowisle/jobs/campaign/experiment.hpp>
#include <flowisle/jobs/campaign/run.hpp>
#include <flowisle/jobs/queue/work.hpp>
#include <flowisle/storage/plan_order.hpp>

namespace flowisle {

/// The replicates of one algorithm on one instance, which have consecutive places.
struct Cell {
    const ExperimentRecord* experiment = nullptr;
    const InstanceRecord* instance = nullptr;
    const std::string* algorithm = nullptr;
    Place first = 0;
    Estimate estimate;
    int resource_class = 0;

    Place end() const { return first + experiment->replicates; }
};

/// Reads "2/16". Throws an InputError.
Part parse_part(const std::string& text);

/// Points into the Results that it was made from.
class Plan {
public:
    Plan(const Results& header, const Catalogue& catalogue);

    Place size() const { return cells_.empty() ? 0 : cells_.back().end(); }
    Place size_of(Part part) const;
    const std::vector<Cell>& cells() const { return cells_; }
    const Cell& cell_at(Place place) const;

    /// Those that take the most ranks come first.
    const std::vector<queue::ResourceClass>& classes() const { return classes_; }
    /// The CPUs that one trial of the cell keeps busy.
    int cpus_of(const Cell& cell) const;

    /// For each resource class, the trials of `part` that are not stored, longest first. Parts are
    /// balanced by estimated time, and depend on the plan alone, so tasks may start at any moment.
    std::vector<queue::PendingTrials> missing(const std::vector<float>& stored_seconds,
                                              Part part = {}) const;

    /// The CPU seconds that the missing trials need. A guess is scaled by what the same algorithm
    /// has taken so far.
    double cpu_seconds_left(const std::vector<float>& stored_seconds) const;

private:
    std::vector<Cell> cells_;
    std::vector<queue::ResourceClass> classes_;
};

}  // namespace flowisle
