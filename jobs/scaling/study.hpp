// A scalability study and its folder: study.json says what to measure, plan.h5 holds the search or
// the campaign with its instances, and points/RxT.json the runs on R ranks of T threads.
#pragma once

#include <flowisle/storage/results_file.hpp>
#include <flowisle/storage/scaling_record.hpp>

namespace flowisle {

inline constexpr int kMostRepeats = 5000;

struct Study {
    ScalingMode mode = ScalingMode::strong;
    /// Whether a run is the whole plan. Otherwise it is one replicate of its only experiment.
    bool campaign = false;
    /// Whether the experiment's islands are those of each rank, and not of all together.
    bool islands_per_rank = false;
    int repeats = 1;
    /// Without their runs.
    std::vector<ScalingPoint> points{};
    Results plan{};
};

bool holds_study(const std::filesystem::path& folder);

/// Throws an InputError that names a missing or damaged file.
Study load_study(const std::filesystem::path& folder);

/// Adds the points and repeats of the folder's study, if it has one, and puts the points in order.
/// Throws an InputError that says what has changed, if its runs would not be comparable.
void reconcile(Study& study, const std::filesystem::path& folder, const Warn& warn);

void save_study(const Study& study, const std::filesystem::path& folder);

/// A damaged file is named to `warn`, and its runs count as missing.
std::vector<TimedRun> load_runs(const std::filesystem::path& folder, const ScalingPoint& point,
                                const Warn& warn);
void save_runs(const std::filesystem::path& folder, const ScalingPoint& point);

std::filesystem::path plan_file(const std::filesystem::path& folder);

/// Where a study of sizes keeps its trials, which are an ordinary campaign.
std::filesystem::path trials_folder(const std::filesystem::path& folder);

/// The points that lack runs.
std::vector<ScalingPoint> unfinished_points(const Study& study, const std::filesystem::path& folder,
                                            const Warn& warn);

/// How many islands a search has on so many ranks.
int islands_on(const Study& study, int ranks);

/// All that has been measured so far.
ScalingRecord read_record(const Study& study, const std::filesystem::path& folder,
                          const Warn& warn);

}  // namespace flowisle
