#include <flowisle/algorithms/flowtime/lr_index.hpp>

#include <algorithm>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flowisle/algorithms/flowtime/lr_index.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

double score_lr_candidates(LrIndex::Tables& tables) {
    const hn::CappedTag<double, 8> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    const int machines = tables.machines;
    const int left = tables.left;
    const std::size_t stride = tables.stride;
    const double* const front = tables.front.data();
    const double* const weights = tables.weights.data();
    const double* const loads = tables.loads.data();
    // The artificial job's times are means over the other jobs. Multiplying its timetable by their
    // number keeps it in whole numbers.
    const auto others = hn::Set(d, left - 1);
    const auto none = hn::Set(d, std::numeric_limits<double>::infinity());
    auto least = none;
    for (int slot = 0; slot < left; slot += lanes) {
        const double* const times = &tables.times[slot];
        auto end = hn::Zero(d);
        auto artificial_end = hn::Zero(d);
        auto idle = hn::Zero(d);
        for (int machine = 0; machine < machines; ++machine) {
            const auto time = hn::LoadU(d, times + machine * stride);
            const auto free = hn::Set(d, front[machine]);
            const auto start = hn::Max(end, free);
            idle = idle + hn::Set(d, weights[machine]) * (start - free);
            end = start + time;
            artificial_end =
                hn::Max(artificial_end, end * others) + (hn::Set(d, loads[machine]) - time);
        }
        const auto index = hn::Set(d, left - 2) * idle + (end + artificial_end / others);
        hn::StoreU(index, d, &tables.indices[slot]);
        hn::StoreU(idle, d, &tables.idle[slot]);
        least = hn::Min(least,
                        hn::IfThenElse(hn::FirstN(d, std::min(lanes, left - slot)), index, none));
    }
    return hn::GetLane(hn::MinOfLanes(d, least));
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {

HWY_EXPORT(score_lr_candidates);

LrIndex::LrIndex(const Instance& instance)
    : left_(identity_sequence(instance.jobs)), slots_(left_) {
    const std::size_t stride = (instance.jobs / 8 + 1) * 8;
    const std::vector<double> by_machine(instance.machines);
    const std::vector<double> by_slot(stride);
    tables_ = {instance.machines,
               instance.jobs,
               stride,
               std::vector<double>(stride * instance.machines),
               by_machine,
               by_machine,
               by_machine,
               by_slot,
               by_slot};
    for (Job job = 0; job < instance.jobs; ++job) {
        for (int machine = 0; machine < instance.machines; ++machine) {
            const auto time = static_cast<double>(instance.time(job, machine));
            tables_.times[machine * stride + job] = time;
            tables_.loads[machine] += time;
        }
    }
}

double LrIndex::score() {
    const int machines = tables_.machines;
    const double placed = count_of(placed_);
    for (int i = 2; i <= machines; ++i) {
        tables_.weights[i - 1] = machines / (i + placed * (machines - i) / (count_of(slots_) - 2));
    }
    return HWY_DYNAMIC_DISPATCH(score_lr_candidates)(tables_);
}

Sequence LrIndex::ranking() {
    score();
    Sequence jobs = left_;
    std::sort(jobs.begin(), jobs.end(),
              [&](Job a, Job b) { return rank(slots_[a]) < rank(slots_[b]); });
    return jobs;
}

Job LrIndex::best() {
    const double least = score();
    int best = -1;
    for (int slot = 0; slot < tables_.left; ++slot) {
        if (tables_.indices[slot] <= least && (best < 0 || rank(slot) < rank(best))) best = slot;
    }
    return left_[best];
}

void LrIndex::append(Job job) {
    // The last slot's job takes over the one that falls empty.
    const int slot = slots_[job];
    const int last = --tables_.left;
    double end = 0;
    for (int machine = 0; machine < tables_.machines; ++machine) {
        double* const times = &tables_.times[machine * tables_.stride];
        tables_.front[machine] = end = std::max(end, tables_.front[machine]) + times[slot];
        tables_.loads[machine] -= times[slot];
        times[slot] = times[last];
    }
    left_[slot] = left_[last];
    slots_[left_[slot]] = slot;
    left_.pop_back();
    placed_.push_back(job);
}

Sequence LrIndex::completed() const {
    Sequence sequence = placed_;
    sequence.insert(sequence.end(), left_.begin(), left_.end());
    return sequence;
}

}  // namespace flowisle
#endif
