// The problem at one rescheduling point of Katragjini, Vallada and Ruiz (2013): order the jobs that
// have not started so as to minimise
//
//     Z = alpha (makespan - lower) / (upper - lower) + (1 - alpha) instability / operations,
//
// where instability counts the operations whose start moves by more than a tolerance.
#pragma once

#include <flowisle/problems/flowshop.hpp>

#include <cstdint>
#include <vector>

namespace flowisle {

/// What the past leaves to the jobs that have not started.
struct Situation {
    /// When each machine can take its first such job.
    std::vector<Time> front;
    /// When each job can start.
    std::vector<Time> ready;
    /// The starts that were promised before the event, by job and machine. Empty for a job that has
    /// just arrived.
    std::vector<std::vector<Time>> planned;
    /// The makespan of the jobs that have started, and how many of their operations the event
    /// moved.
    Time fixed_makespan = 0;
    std::int64_t fixed_instability = 0;
    /// Of all jobs so far, started or not.
    std::int64_t operations = 0;
};

struct Preferences {
    /// The weight of the makespan, from 0 to 1, to nine decimals.
    double alpha = 0.5;
    /// The paper's h.
    Time tolerance = 0;
};

/// The two things that Z weighs.
struct Criteria {
    Time makespan = 0;
    std::int64_t instability = 0;
};

/// Its jobs are the movable ones, numbered in the order that a plain repair leaves them. The
/// objective is Z times a constant that makes it whole, so that ties are exact.
class Rescheduling final : public Flowshop {
public:
    static constexpr const char* kName = "disrupted";

    Rescheduling(Instance movable, Situation situation, const Preferences& preferences);

    const Situation& situation() const { return situation_; }
    Time tolerance() const { return tolerance_; }
    /// The bounds that normalise the makespan.
    Time lower() const { return lower_; }
    Time upper() const { return upper_; }

    /// A partial sequence counts the jobs that are present.
    Criteria criteria(Jobs sequence) const;
    double z(const Criteria& criteria) const;
    Time objective(const Criteria& criteria) const {
        return makespan_weight_ * (criteria.makespan - lower_) +
               instability_weight_ * criteria.instability;
    }
    /// How many more operations may move before the cost exceeds `limit`; negative if it does.
    std::int64_t spare_instability(const Criteria& criteria, Cost limit) const;

    Cost cost(Jobs sequence) const override { return Cost::of(objective(criteria(sequence))); }
    std::unique_ptr<Scanner> scanner() const override;
    Sequence insertion_order() const override { return identity_sequence(jobs()); }
    double temperature_scale() const override;
    std::optional<Time> lower_bound() const override;
    double value(Time objective) const override;

private:
    Situation situation_;
    Time tolerance_;
    Time lower_;
    Time upper_;
    /// In billionths.
    std::int64_t alpha_;
    Time makespan_weight_ = 0;
    Time instability_weight_ = 0;
    /// The objective at which Z is 1.
    double unit_ = 1;
};

}  // namespace flowisle
