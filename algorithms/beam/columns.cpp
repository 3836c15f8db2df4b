#include <flowisle/algorithms/beam/columns.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {

Columns::Columns(const Instance& instance)
    : instance_(instance), column_of_(instance.jobs), due_(padded(instance.jobs)) {
    const std::size_t size = offset((instance.jobs + kGroup - 1) / kGroup * kGroup);
    times_ = hwy::AllocateAligned<std::int32_t>(size);
    real_times_ = hwy::AllocateAligned<float>(size);
    std::fill_n(times_.get(), size, 0);
    std::fill_n(real_times_.get(), size, 0.0F);
}

void Columns::assign(Sequence jobs) {
    const auto changed = std::mismatch(jobs.begin(), jobs.end(), jobs_.begin(), jobs_.end()).first;
    const int first = static_cast<int>(changed - jobs.begin());
    jobs_ = std::move(jobs);
    for (int column = first; column < count(); ++column) {
        const Job job = jobs_[column];
        column_of_[job] = column;
        if (!instance_.due.empty()) due_[column] = static_cast<std::int32_t>(instance_.due[job]);
        std::size_t at = offset(column);
        for (const Time time : instance_.times(job)) {
            times_[at] = static_cast<std::int32_t>(time);
            real_times_[at] = static_cast<float>(time);
            at += kGroup;
        }
    }
}

}  // namespace flowisle
