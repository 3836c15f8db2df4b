#include <flowisle/islands/island_log.hpp>

#include <flowisle/framework/clock.hpp>

#include <algorithm>
#include <iterator>

namespace flowisle::islands {

void IslandLog::note_work(std::int64_t clock, std::int64_t iterations, std::int64_t evaluations,
                          double start) {
    totals_.clock = clock;
    totals_.iterations = iterations;
    totals_.evaluations = evaluations;
    if (clock < next_sample_) return;
    totals_.seconds = now() - start;
    samples_.push_back(totals_);
    next_sample_ = kSampledIterations.next(clock + 1);
}

void IslandLog::note_best(const TrajectoryPoint& point, bool immigrant) {
    bests_.push_back({point, immigrant});
    totals_.bests = bests_.size();
}

void IslandLog::note_migration(const MigrationRecord& migration) {
    ++totals_.arrivals;
    if (migration.accepted) ++totals_.accepted;
    if (logs_round_of(migration.iteration)) migrations_.push_back(migration);
}

bool IslandLog::logs_round_of(std::int64_t iteration) const {
    return logged_.contains(iteration / interval_);
}

void IslandLog::take_back_to(std::int64_t horizon) {
    const auto reached = std::partition_point(samples_.begin(), samples_.end(),
                                              [&](const Totals& at) { return at.clock < horizon; });
    if (reached == samples_.end()) return;
    totals_ = *reached;
    totals_.clock = horizon;
    samples_.erase(reached + 1, samples_.end());
    bests_.resize(totals_.bests);
    std::erase_if(migrations_, [&](const auto& row) { return row.iteration >= horizon; });
    // The sample of the first population comes before the first sampled iteration.
    const std::int64_t first_void = std::max<std::int64_t>(horizon, 1);
    std::erase_if(diversity_, [&](const auto& row) { return row.iteration >= first_void; });
}

std::vector<TrajectoryPoint> IslandLog::finds() const {
    std::vector<TrajectoryPoint> points;
    for (const Best& best : bests_) {
        if (!best.immigrant) points.push_back(best.point);
    }
    return points;
}

std::int64_t IslandLog::evaluations_by(const TrajectoryPoint& point, bool by_seconds) const {
    const auto later =
        std::partition_point(samples_.begin(), samples_.end(), [&](const Totals& at) {
            return by_seconds ? at.seconds <= point.seconds : at.clock <= point.iteration;
        });
    return later == samples_.begin() ? 0 : std::prev(later)->evaluations;
}

void IslandLog::add_to(TrialRecord& record) const {
    record.iterations += totals_.iterations;
    record.evaluations += totals_.evaluations;
    record.migrants_sent += totals_.arrivals;
    record.migrants_accepted += totals_.accepted;

    const auto kept = [&](const auto& row) {
        return row.iteration / interval_ % record.log_stride == 0;
    };
    std::copy_if(migrations_.begin(), migrations_.end(), std::back_inserter(record.migrations),
                 kept);
    std::copy_if(diversity_.begin(), diversity_.end(), std::back_inserter(record.diversity), kept);

    // Of a long trajectory there stay the first point, and the last of each stride of rounds.
    const bool thinned = record.log_stride > 1 && bests_.size() > std::size_t{1} << logged_.bits;
    const auto window = [&](std::size_t index) {
        return bests_[index].point.iteration / interval_ / record.log_stride;
    };
    for (std::size_t index = 0; index < bests_.size(); ++index) {
        const bool inner = index > 0 && index + 1 < bests_.size();
        if (thinned && inner && window(index) == window(index + 1)) continue;
        record.island_trajectories.push_back(bests_[index].point);
    }
}

}  // namespace flowisle::islands
