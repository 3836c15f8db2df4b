// The measurements of a scalability study.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

enum class ScalingMode {
    strong,  ///< the same work at every point
    weak,    ///< the same work for each rank
    target,  ///< the time to a given quality
    size     ///< one core count, and instances of several sizes
};
inline constexpr std::array<std::string_view, 4> kScalingModes{"strong", "weak", "target", "size"};

inline std::string name_of(ScalingMode mode) {
    return std::string(kScalingModes.at(static_cast<std::size_t>(mode)));
}

/// Whether each thread had a CPU to itself; from good to bad.
enum class Placement {
    sound,
    badly_bound,    ///< the host had enough CPUs, but the ranks were not allowed them
    oversubscribed  ///< the host had too few
};
inline constexpr std::array<std::string_view, 3> kPlacements{"sound", "badly bound",
                                                             "oversubscribed"};

inline std::string name_of(Placement placement) {
    return std::string(kPlacements.at(static_cast<std::size_t>(placement)));
}

struct TimedRun {
    std::uint64_t seed = 1;
    double seconds = 0;
    /// It missed the target, so `seconds` is only a lower bound on the time to reach it.
    bool censored = false;
    /// Empty for a campaign.
    std::optional<double> objective{};
    std::int64_t iterations = 0;
    /// Means over the ranks. What is left of `seconds` is idle time.
    double search_seconds = 0;
    double communication_seconds = 0;
    Placement placement = Placement::sound;
    /// Of rank 0.
    std::string host{};
};

/// The kth run has the same seed at every point.
struct ScalingPoint {
    int ranks = 1;
    int threads = 1;
    /// 0 for a campaign.
    int islands = 0;
    std::vector<TimedRun> runs{};

    int cores() const { return ranks * threads; }
    std::string name() const { return std::to_string(ranks) + "x" + std::to_string(threads); }
};

struct ScalingRecord {
    ScalingMode mode = ScalingMode::strong;
    /// What was run, as a phrase.
    std::string subject;
    /// The runs that are planned for each point.
    int repeats = 1;
    /// By cores, and then by ranks.
    std::vector<ScalingPoint> points{};
};

}  // namespace flowisle
