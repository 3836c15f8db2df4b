// The fields of each record, listed once: for the columns of a results file, for `export`, and for
// messages between ranks.
#pragma once

#include <flowisle/framework/results.hpp>

namespace flowisle::schema {

/// Each function calls column(name, pointer to the member) for the columns of one table.
template <class Row>
struct Of {};

void columns(Of<TrialRecord>, auto&& column) {
    column("experiment", &TrialRecord::experiment);
    column("instance", &TrialRecord::instance);
    column("problem", &TrialRecord::problem);
    column("algorithm", &TrialRecord::algorithm);
    column("replicate", &TrialRecord::replicate);
    column("seed", &TrialRecord::seed);
    column("objective", &TrialRecord::objective);
    column("feasible", &TrialRecord::feasible);
    column("violation", &TrialRecord::violation);
    column("lower_bound", &TrialRecord::lower_bound);
    column("optimal", &TrialRecord::optimal);
    column("cut_short", &TrialRecord::cut_short);
    column("interrupted", &TrialRecord::interrupted);
    column("iterations", &TrialRecord::iterations);
    column("evaluations", &TrialRecord::evaluations);
    column("seconds", &TrialRecord::seconds);
    column("cpu_seconds", &TrialRecord::cpu_seconds);
    column("islands", &TrialRecord::islands);
    column("rank", &TrialRecord::rank);
    column("threads", &TrialRecord::threads);
    column("cpus", &TrialRecord::cpus);
    column("host", &TrialRecord::host);
    column("simd", &TrialRecord::simd);
    column("migrants_sent", &TrialRecord::migrants_sent);
    column("migrants_accepted", &TrialRecord::migrants_accepted);
    column("log_stride", &TrialRecord::log_stride);
}

void columns(Of<TrajectoryPoint>, auto&& column) {
    column("seconds", &TrajectoryPoint::seconds);
    column("iteration", &TrajectoryPoint::iteration);
    column("evaluations", &TrajectoryPoint::evaluations);
    column("objective", &TrajectoryPoint::objective);
    column("island", &TrajectoryPoint::island);
}

void columns(Of<MigrationRecord>, auto&& column) {
    column("seconds", &MigrationRecord::seconds);
    column("iteration", &MigrationRecord::iteration);
    column("source", &MigrationRecord::source);
    column("destination", &MigrationRecord::destination);
    column("objective", &MigrationRecord::objective);
    column("accepted", &MigrationRecord::accepted);
}

void columns(Of<DiversitySample>, auto&& column) {
    column("seconds", &DiversitySample::seconds);
    column("iteration", &DiversitySample::iteration);
    column("island", &DiversitySample::island);
    column("diversity", &DiversitySample::diversity);
}

void columns(Of<RankTimes>, auto&& column) {
    column("rank", &RankTimes::rank);
    column("search_seconds", &RankTimes::search_seconds);
    column("communication_seconds", &RankTimes::communication_seconds);
    column("idle_seconds", &RankTimes::idle_seconds);
    column("messages", &RankTimes::messages);
}

void columns(Of<RescheduleRecord>, auto&& column) {
    column("point", &RescheduleRecord::point);
    column("time", &RescheduleRecord::time);
    column("alpha", &RescheduleRecord::alpha);
    column("method", &RescheduleRecord::method);
    column("z", &RescheduleRecord::z);
    column("makespan", &RescheduleRecord::makespan);
    column("instability", &RescheduleRecord::instability);
    column("seconds", &RescheduleRecord::seconds);
    column("chosen", &RescheduleRecord::chosen);
}

/// One of a trial's figures.
struct Figure {
    std::string name;
    double value = 0;
};

void columns(Of<Figure>, auto&& column) {
    column("name", &Figure::name);
    column("value", &Figure::value);
}

/// Calls log(group, prefix, pointer to the member) for each list that a trial holds. The trial's
/// rows in the group are given by /trials/PREFIX_offset and /trials/PREFIX_length.
void logs(auto&& log) {
    log("trajectories", "trajectory", &TrialRecord::trajectory);
    log("island_trajectories", "island_trajectory", &TrialRecord::island_trajectories);
    log("migrations", "migration", &TrialRecord::migrations);
    log("diversity", "diversity", &TrialRecord::diversity);
    log("ranks", "ranks", &TrialRecord::ranks);
    log("reschedules", "reschedule", &TrialRecord::reschedules);
}

void columns(Of<ExperimentRecord>, auto&& column) {
    column("name", &ExperimentRecord::name);
    column("problem", &ExperimentRecord::problem);
    column("replicates", &ExperimentRecord::replicates);
}

/// One of an experiment's instances or algorithms.
struct PlanItem {
    std::string experiment;
    std::string name;
};

void columns(Of<PlanItem>, auto&& column) {
    column("experiment", &PlanItem::experiment);
    column("name", &PlanItem::name);
}

/// One of an experiment's options or best-known values.
template <class Value>
struct PlanValue {
    std::string experiment;
    std::string name;
    Value value{};
};

template <class Value>
void columns(Of<PlanValue<Value>>, auto&& column) {
    column("experiment", &PlanValue<Value>::experiment);
    column("name", &PlanValue<Value>::name);
    column("value", &PlanValue<Value>::value);
}

void columns(Of<InstanceRecord>, auto&& column) {
    column("name", &InstanceRecord::name);
    column("jobs", &InstanceRecord::jobs);
    column("machines", &InstanceRecord::machines);
    column("data", &InstanceRecord::data);
}

void columns(Of<FailureRecord>, auto&& column) {
    column("experiment", &FailureRecord::experiment);
    column("instance", &FailureRecord::instance);
    column("algorithm", &FailureRecord::algorithm);
    column("replicate", &FailureRecord::replicate);
    column("cause", &FailureRecord::cause);
}

/// These are the attributes of the file.
void columns(Of<Results>, auto&& attribute) {
    attribute("name", &Results::name);
    attribute("version", &Results::version);
    attribute("commit", &Results::commit);
    attribute("campaign", &Results::campaign);
    attribute("revision", &Results::revision);
}

/// Calls visit(pointer to the member) for all that a record holds: its columns, and the lists that
/// have tables of their own. Of Results it leaves out the trials and the failures.
template <class Row>
void members(auto&& visit) {
    const auto each = [&](auto... member) { (visit(member), ...); };
    columns(Of<Row>{}, [&](const char*, auto member) { visit(member); });
    if constexpr (requires { &Row::sequence; }) each(&Row::sequence);
    if constexpr (std::is_same_v<Row, TrialRecord>) {
        each(&Row::figures);
        logs([&](const char*, const char*, auto log) { visit(log); });
    } else if constexpr (std::is_same_v<Row, ExperimentRecord>) {
        each(&Row::instances, &Row::algorithms, &Row::options, &Row::best_known);
    } else if constexpr (std::is_same_v<Row, Results>) {
        each(&Row::experiments, &Row::instances);
    }
}

}  // namespace flowisle::schema
