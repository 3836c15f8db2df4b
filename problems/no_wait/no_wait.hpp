// The no-wait flowshop with sequence-dependent setups and release dates, each optional (França, Tin
// and Buriol): once started, a job goes from machine to machine without a pause.
#pragma once

#include <flowisle/problems/flowshop.hpp>
#include <flowisle/problems/no_wait/arcs.hpp>

namespace flowisle {

/// The makespan counts from time 0. The first job needs no setup, and a setup may run before its
/// job is released.
class NoWait final : public Flowshop {
public:
    static constexpr const char* kName = "no-wait";

    /// Throws an InputError if the setups or the release dates have the wrong shape.
    explicit NoWait(const Instance& instance);

    const Arcs& arcs() const { return arcs_; }

    Cost cost(Jobs sequence) const override;
    Schedule schedule(Jobs sequence) const override;
    std::unique_ptr<Scanner> scanner() const override;

    /// The greater of assignment_bound and release_bound. On an instance where either would take
    /// long, as the first does beyond 1,000 jobs, Taillard's bound stands in for it.
    std::optional<Time> lower_bound() const override { return lower_bound_; }

private:
    Arcs arcs_;
    Time lower_bound_;
};

}  // namespace flowisle
