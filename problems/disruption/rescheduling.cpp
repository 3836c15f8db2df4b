#include <flowisle/problems/disruption/rescheduling.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

namespace flowisle {
namespace {

using Wide = __int128_t;

constexpr std::int64_t kBillion = 1'000'000'000;
constexpr Time kLargestUnit = Time{1} << 61;

// Z as a fraction: (makespan * (Cmax - lower) + instability * Q) / unit.
struct Weights {
    Wide makespan;
    Wide instability;
    Wide unit;
};

Weights exact_weights(std::int64_t alpha, Time range, std::int64_t operations) {
    const std::int64_t common = std::gcd(alpha, kBillion);
    const Wide span = std::max<Time>(range, 1);
    return {range == 0 ? 0 : Wide{alpha / common} * operations, (kBillion - alpha) / common * span,
            kBillion / common * span * operations};
}

}  // namespace

Rescheduling::Rescheduling(Instance movable, Situation situation, const Preferences& preferences)
    : Flowshop(std::move(movable)),
      situation_(std::move(situation)),
      tolerance_(preferences.tolerance),
      lower_(situation_.fixed_makespan),
      upper_(*std::ranges::max_element(situation_.front)),
      alpha_(std::llround(preferences.alpha * kBillion)) {
    for (const Time ready : situation_.ready) upper_ = std::max(upper_, ready);
    for (Job job = 0; job < jobs(); ++job) {
        lower_ += instance().times(job).back();
        upper_ += instance().work(job);
    }
    // Only for vast times do the weights need rounding to fit, and even then z() stays exact.
    const Weights exact = exact_weights(alpha_, upper_ - lower_, situation_.operations);
    // A partial sequence may end below the lower bound, by all the work of the last machine.
    const Wide below = exact.makespan * (lower_ - situation_.fixed_makespan);
    const Wide divisor = std::max(exact.unit, below) / kLargestUnit + 1;
    makespan_weight_ = static_cast<Time>(exact.makespan / divisor);
    instability_weight_ = static_cast<Time>(exact.instability / divisor);
    unit_ = static_cast<double>(exact.unit) / static_cast<double>(divisor);
}

Criteria Rescheduling::criteria(Jobs sequence) const {
    Criteria criteria{situation_.fixed_makespan, situation_.fixed_instability};
    std::vector<Time> front = situation_.front;
    for (const Job job : sequence) {
        front[0] = std::max(front[0], situation_.ready[job]);
        criteria.makespan = append_job(front, instance().times(job));
        const std::vector<Time>& planned = situation_.planned[job];
        for (int machine = 0; machine < count_of(planned); ++machine) {
            const Time start = front[machine] - instance().time(job, machine);
            if (std::abs(start - planned[machine]) > tolerance_) ++criteria.instability;
        }
    }
    return criteria;
}

double Rescheduling::z(const Criteria& criteria) const {
    const Weights exact = exact_weights(alpha_, upper_ - lower_, situation_.operations);
    return static_cast<double>(exact.makespan * (criteria.makespan - lower_) +
                               exact.instability * criteria.instability) /
           static_cast<double>(exact.unit);
}

std::int64_t Rescheduling::spare_instability(const Criteria& criteria, Cost limit) const {
    if (Cost::of(objective(criteria)) > limit) return -1;
    if (!limit.feasible() || instability_weight_ == 0) return situation_.operations;
    return (limit.objective - objective(criteria)) / instability_weight_;
}

double Rescheduling::temperature_scale() const {
    return Flowshop::temperature_scale() * static_cast<double>(makespan_weight_);
}

std::optional<Time> Rescheduling::lower_bound() const {
    return objective({lower_, situation_.fixed_instability});
}

double Rescheduling::value(Time objective) const { return static_cast<double>(objective) / unit_; }

}  // namespace flowisle
