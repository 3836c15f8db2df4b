// A Problem that is posed on a flowshop instance.
#pragma once

#include <flowisle/framework/problem.hpp>
#include <flowisle/problems/instance.hpp>
#include <flowisle/problems/schedule.hpp>

#include <utility>

namespace flowisle {

/// A new kind of flowshop supplies cost(), and schedule() if its timetable is not the classic one.
class Flowshop : public Problem {
public:
    /// Throws an InputError if the instance does not hold together.
    explicit Flowshop(Instance instance) : instance_(std::move(instance)) { instance_.check(); }

    const Instance& instance() const { return instance_; }

    virtual Schedule schedule(Jobs sequence) const {
        return earliest_schedule(instance_, sequence);
    }

    int jobs() const override { return instance_.jobs; }
    int machine_count() const override { return instance_.machines; }

    /// By falling total processing time, as in NEH.
    Sequence insertion_order() const override;

    /// A tenth of the mean processing time, as Ruiz and Stützle (2007) have it.
    double temperature_scale() const override { return instance_.mean_time() / 10; }

    double value(Time objective) const override { return instance_.in_user_units(objective); }

private:
    Instance instance_;
};

/// The jobs by rising key; equal keys keep the jobs' own order.
Sequence jobs_by_rising(const std::vector<Time>& keys);

/// Each job's total processing time.
std::vector<Time> work_by_job(const Instance& instance);

/// The processing times of some jobs, numbered in the order given.
Instance only_jobs(const Instance& instance, Jobs jobs);

/// A seed that follows from `seed` and the processing times, and not from the instance's name.
std::uint64_t seed_for(const Instance& instance, std::uint64_t seed);

}  // namespace flowisle
