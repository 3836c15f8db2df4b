#include <flowisle/algorithms/beam/columns.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

template <class Value>
hwy::AlignedFreeUniquePtr<Value[]> zeros(std::size_t size) {
    auto values = hwy::AllocateAligned<Value>(size);
    std::fill_n(values.get(), size, Value{});
    return values;
}

}  // namespace

Columns::Columns(const Instance& instance, Precision precision)
    : instance_(instance), column_of_(instance.jobs), due_(padded(instance.jobs)) {
    const std::size_t size = offset((instance.jobs + kGroup - 1) / kGroup * kGroup);
    if (precision == Precision::exact) {
        times_ = zeros<std::int32_t>(size);
        real_times_ = zeros<float>(size);
        return;
    }
    Time longest = 1;
    for (Job job = 0; job < instance.jobs; ++job) longest = std::max(longest, instance.work(job));
    // The rest of the 16 bits is for rounding, once on each machine.
    coarse_scale_ = 65'000 / static_cast<float>(longest);
    coarse_times_ = zeros<std::uint16_t>(size);
    coarse_by_job_.reserve(instance.processing.size());
    for (const Time time : instance.processing) {
        const float halves = 2 * coarse_scale_ * static_cast<float>(time);
        coarse_by_job_.push_back(static_cast<std::uint16_t>((static_cast<int>(halves) + 1) / 2));
    }
}

void Columns::assign(Sequence jobs) {
    const auto changed = std::mismatch(jobs.begin(), jobs.end(), jobs_.begin(), jobs_.end()).first;
    const int first = static_cast<int>(changed - jobs.begin());
    const std::size_t machines = instance_.machines;
    jobs_ = std::move(jobs);
    for (int column = first; column < count(); ++column) {
        const Job job = jobs_[column];
        column_of_[job] = column;
        if (!instance_.due.empty()) due_[column] = static_cast<std::int32_t>(instance_.due[job]);
        std::size_t at = offset(column);
        if (coarse_times_) {
            for (std::size_t i = 0; i < machines; ++i)
                coarse_times_[at + i * kGroup] = coarse_by_job_[job * machines + i];
            continue;
        }
        for (const Time time : instance_.times(job)) {
            times_[at] = static_cast<std::int32_t>(time);
            real_times_[at] = static_cast<float>(time);
            at += kGroup;
        }
    }
}

}  // namespace flowisle
