#include <flowisle/algorithms/beam/trail.hpp>

#include <algorithm>

namespace flowisle {

void Trail::reset(std::size_t capacity) {
    steps_.assign(1, Step{});
    steps_.reserve(capacity);
    capacity_ = capacity;
    last_level_size_ = 1;
}

int Trail::make_room(int wanted) {
    if (steps_.size() + wanted <= capacity_) return wanted;
    forget_dead_ends();
    const int free = static_cast<int>(capacity_) - count_of(steps_);
    return std::clamp(free / 2, 1, wanted);
}

void Trail::add_level(std::span<const Step> steps) {
    const int first_parent = count_of(steps_) - last_level_size_;
    for (Step step : steps) {
        step.parent += first_parent;
        steps_.push_back(step);
    }
    last_level_size_ = count_of(steps);
}

Sequence Trail::sequence(int node, Jobs middle) const {
    Sequence ends[2];
    for (int at = count_of(steps_) - last_level_size_ + node; at > 0; at = steps_[at].parent) {
        ends[steps_[at].side].push_back(steps_[at].job);
    }
    Sequence whole(ends[kPrefix].rbegin(), ends[kPrefix].rend());
    whole.insert(whole.end(), middle.begin(), middle.end());
    whole.insert(whole.end(), ends[kSuffix].begin(), ends[kSuffix].end());
    return whole;
}

void Trail::forget_dead_ends() {
    // First 1 for each step that leads to the last level, then the step's new index.
    std::vector<std::int32_t> marks(steps_.size());
    std::fill(marks.end() - last_level_size_, marks.end(), 1);
    for (int at = count_of(steps_) - 1; at > 0; --at) marks[steps_[at].parent] |= marks[at];
    int kept = 0;
    for (int at = 0; at < count_of(steps_); ++at) {
        const int alive = marks[at];
        marks[at] = kept;
        steps_[kept] = {marks[steps_[at].parent], steps_[at].job, steps_[at].side};
        kept += alive;
    }
    steps_.resize(kept);
}

}  // namespace flowisle
