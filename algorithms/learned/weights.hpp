// The terms of a guide, turned into the numbers that one level's kernels read.
#pragma once

#include <flowisle/algorithms/beam/trail.hpp>
#include <flowisle/algorithms/learned/terms.hpp>

namespace flowisle::learned {

inline float single(double value) { return static_cast<float>(value); }

/// Rows of machines are padded to a multiple of this.
inline constexpr int kRowPadding = 4;
inline int padded_row(int machines) {
    return (machines + kRowPadding - 1) / kRowPadding * kRowPadding;
}

/// The machine that a side's jobs meet in this turn.
inline int machine_at(Side side, int turn, int machines) {
    return side == kPrefix ? turn : machines - 1 - turn;
}

/// Where the search stands when it places a job.
struct Progress {
    /// The jobs that the growing side has already.
    int placed = 0;
    /// The jobs that will be left.
    int left = 0;
    /// How many times a delay of the front counts in the objective.
    double stake = 1;

    double log_left() const { return portable::log((left + 1) / 10.0); }
};

/// For one side. Lists are by machine.
struct FrontWeights {
    void start_pass(const FrontTerms& terms, const Statistics& shop, Side side);

    /// `bounds` are those of the level's best node.
    void weigh_idle_time(const FrontTerms& terms, const Statistics& shop, const Progress& progress,
                         std::span<const float> bounds);
    void weigh_shape(const FrontTerms& terms, const Statistics& shop, const Progress& progress);

    std::vector<float> idle;
    /// A machine's natural gap is its own part, the level's, and a share of the job's size.
    std::vector<float> own_gap;
    float level_gap = 0, gap_by_job = 0, gap_cap = 0, long_gap = 0;
    std::vector<float> emphasis;
    float short_memory = 0, long_memory = 0;
    float of_short = 0, of_pinch = 0, of_long = 0;

private:
    Side side_ = kPrefix;
    // It changes slowly and costs two series a machine, so it is kept for some levels.
    std::vector<double> profile_;
    int profile_expires_ = 0;
};

/// For the bounds of the machines, which count from the best node's largest.
struct BoundWeights {
    BoundWeights() = default;
    BoundWeights(const FrontTerms& terms, const Statistics& shop, const Progress& progress,
                 std::span<const float> bounds, double scale);

    /// About what a unit of idle time adds to these terms on a machine with this bound.
    double slope_at(float bound) const;

    float origin = 0, floor = 0, hinge = 0, ripple_memory = 0;
    float of_top = 0, of_spread = 0, of_excess = 0, of_ripple = 0;

private:
    float mean_ = 0;
};

}  // namespace flowisle::learned
