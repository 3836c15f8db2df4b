// What a sweep over ranks and threads shows.
#pragma once

#include <flowisle/analysis/scaling/estimates.hpp>

namespace flowisle::analysis {

struct PointFindings {
    const ScalingPoint* point;
    /// The worst of its runs.
    Placement placement = Placement::sound;
    std::optional<Estimated> seconds{};
    /// In weak scaling it is the scaled speed-up, which counts the larger work.
    std::optional<Estimated> speedup{};
    std::optional<Estimated> efficiency{};
    std::optional<double> karp_flatt{};
    /// Of the ranks' time; they add up to 1.
    double search = 0;
    double communication = 0;
    double idle = 0;

    bool sound() const { return placement == Placement::sound; }
};

struct AmdahlFit {
    /// "ranks" or "threads": which of the two grows from the baseline.
    std::string over;
    Estimated serial_fraction;
    std::vector<const ScalingPoint*> points;
};

struct Prediction {
    int cores = 1;
    Estimated speedup;
};

/// Points into the record that it was made from.
struct Speedups {
    const ScalingRecord* record;
    double confidence;
    /// Those that have runs.
    std::vector<PointFindings> points{};
    std::vector<AmdahlFit> fits{};
    std::vector<Prediction> predictions{};
    /// Whatever makes a figure doubtful or absent.
    std::vector<std::string> alerts{};

    /// The planned point of the fewest cores.
    const ScalingPoint& baseline() const { return record->points.front(); }
};

Speedups find_speedups(const ScalingRecord& record, double confidence);

/// "2 ranks of 1 thread".
std::string point_text(const ScalingPoint& point);

/// The findings as plain sentences.
std::vector<std::string> conclusions_of(const Speedups& found);

/// One JSON document, which names the page.
std::string speedups_json(const Speedups& found, const std::string& page);

}  // namespace flowisle::analysis
