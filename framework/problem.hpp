// The Problem contract: what a search may ask of the thing that it optimises.
#pragma once

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/scanner.hpp>
#include <flowisle/framework/solution.hpp>

#include <memory>
#include <optional>

namespace flowisle {

/// Asks for an order of jobs. Only jobs() and cost() must be supplied. A problem never changes,
/// so any number of threads may share it.
class Problem {
public:
    virtual ~Problem() = default;

    virtual int jobs() const = 0;

    /// The cost of a complete or partial sequence, by the plainest means: this is the judge that
    /// every faster evaluation is held to.
    virtual Cost cost(Jobs sequence) const = 0;

    /// Neighbourhood scans for one thread. The default calls cost() for every move.
    virtual std::unique_ptr<Scanner> scanner() const { return std::make_unique<Scanner>(*this); }

    /// The order in which a construction by insertion should take the jobs.
    virtual Sequence insertion_order() const { return identity_sequence(jobs()); }

    /// The size of a typical small step in the objective; annealing temperatures are multiples.
    virtual double temperature_scale() const { return 1; }

    /// A proven bound on the objective of complete sequences. A search that meets it stops.
    virtual std::optional<Time> lower_bound() const { return std::nullopt; }

    /// An objective in the user's units.
    virtual double value(Time objective) const { return static_cast<double>(objective); }

    /// The m of a time factor's n * (m / 2) * T milliseconds, and of a report's sizes n x m.
    virtual int machine_count() const { return 1; }
};

/// What only some problems have is a class that they derive from, such as Flowshop for a timetable.
/// Null if the problem lacks it.
template <class Capability>
const Capability* capability(const Problem& problem) {
    return dynamic_cast<const Capability*>(&problem);
}

/// The same, but it throws an InputError that says what is `needed`.
template <class Capability>
const Capability& require(const Problem& problem,
                          std::string_view needed = "another kind of problem") {
    if (const auto* found = capability<Capability>(problem)) return *found;
    throw InputError("this needs " + std::string(needed));
}

}  // namespace flowisle
