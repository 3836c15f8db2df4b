// Everything that is kept of one trial. Objectives and times are in the user's units.
#pragma once

#include <flowisle/framework/solution.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace flowisle {

/// A new best feasible solution.
struct TrajectoryPoint {
    double seconds = 0;
    std::int64_t iteration = 0;
    std::int64_t evaluations = 0;
    double objective = 0;
    /// Counted from 1, as in the results file.
    int island = 1;
};

struct MigrationRecord {
    double seconds = 0;
    std::int64_t iteration = 0;
    /// Islands, counted from 1.
    int source = 1;
    int destination = 1;
    double objective = 0;
    bool accepted = false;
};

struct DiversitySample {
    double seconds = 0;
    std::int64_t iteration = 0;
    /// Counted from 1.
    int island = 1;
    /// From 0 for a population of clones to 1.
    double diversity = 0;
};

/// Where one rank of a trial spent its time.
struct RankTimes {
    int rank = 0;
    double search_seconds = 0;
    double communication_seconds = 0;
    double idle_seconds = 0;
    std::int64_t messages = 0;
};

/// One method's answer at one rescheduling point.
struct RescheduleRecord {
    /// Counted from 1.
    int point = 1;
    double time = 0;
    double alpha = 0;
    std::string method;
    double z = 0;
    double makespan = 0;
    std::int64_t instability = 0;
    double seconds = 0;
    /// Whether the shop carried on with this answer.
    bool chosen = false;
    Sequence sequence;
};

struct TrialRecord {
    std::string experiment;
    std::string instance;
    std::string problem;
    /// As the user spelt it; the algorithms of mixed islands are joined by '+'.
    std::string algorithm;
    /// Counted from 1.
    int replicate = 1;
    std::uint64_t seed = 1;

    Sequence sequence;
    double objective = 0;
    bool feasible = true;
    /// By how much an infeasible sequence misses its constraint.
    double violation = 0;
    std::optional<double> lower_bound;
    bool optimal = false;
    /// The time ran out during the first construction, which appended its remaining jobs.
    bool cut_short = false;
    /// A signal ended the trial before its budget did. A campaign never stores such a trial.
    bool interrupted = false;

    std::int64_t iterations = 0;
    std::int64_t evaluations = 0;
    double seconds = 0;
    double cpu_seconds = 0;
    int islands = 1;
    int rank = 0;
    int threads = 1;
    /// The CPUs that the rank was allowed to use.
    int cpus = 1;
    std::string host;
    std::string simd;

    /// Each new best of the trial as a whole.
    std::vector<TrajectoryPoint> trajectory;
    /// Measurements that only some algorithms have, by name.
    std::map<std::string, double> figures;

    /// Each new best of each island, when there are several.
    std::vector<TrajectoryPoint> island_trajectories;
    std::vector<MigrationRecord> migrations;
    std::vector<DiversitySample> diversity;
    std::vector<RankTimes> ranks;
    /// Totals, which count the migrants that thinning left out of the log.
    std::int64_t migrants_sent = 0;
    std::int64_t migrants_accepted = 0;
    /// The logs of islands keep one migration round in this many; 1 if they are whole.
    std::int64_t log_stride = 1;

    std::vector<RescheduleRecord> reschedules;
};

}  // namespace flowisle
