// What each prefix of a sequence leaves to the jobs after it, in the units of a vector lane.
#pragma once

#include <flowisle/problems/bounds.hpp>
#include <flowisle/problems/disruption/rescheduling.hpp>

#include <algorithm>
#include <limits>
#include <type_traits>
#include <vector>

namespace flowisle {

/// Lanes count time from when the first machine is free, so a late event needs no wider ones.
inline Time origin_of(const Rescheduling& problem) { return problem.situation().front[0]; }

/// No operation of any sequence ends later than this after the origin.
inline Time horizon_of(const Rescheduling& problem) {
    const Situation& situation = problem.situation();
    Time latest = *std::max_element(situation.front.begin(), situation.front.end());
    for (const Time ready : situation.ready) latest = std::max(latest, ready);
    return latest - origin_of(problem) + completion_bound(problem.instance());
}

/// A Lane is an unsigned integer that exceeds both the horizon and the number of operations.
template <class Lane>
class Prefixes {
public:
    /// Holds a 16-bit value twice, because a CPU broadcasts 32 bits from memory for free.
    using Word = std::conditional_t<sizeof(Lane) == 2, std::uint32_t, Lane>;

    /// An operation has moved unless it ends in its window. Start and width have their top bits
    /// flipped, so that one signed comparison, end - start > width, tests both of its edges.
    struct Step {
        Word time, window_start, window_width;
    };

    explicit Prefixes(const Rescheduling& problem)
        : machines_(problem.instance().machines),
          blank_(problem.jobs()),
          stride_((blank_ / kPadding + 2) * kPadding + kPadding / 2),
          heads_(machines_ * stride_),
          moved_(stride_) {
        const Situation& situation = problem.situation();
        const Time origin = origin_of(problem);
        const Time horizon = horizon_of(problem);
        const auto since_origin = [&](Time time) {
            return static_cast<Lane>(std::max<Time>(0, time - origin));
        };
        for (int i = 0; i < machines_; ++i) heads_[i * stride_] = since_origin(situation.front[i]);
        for (Job job = 0; job < blank_; ++job) {
            ready_.push_back(since_origin(situation.ready[job]));
            for (int i = 0; i < machines_; ++i) {
                const Time time = problem.instance().time(job, i);
                if (situation.planned[job].empty()) {
                    add_step(time, 0, horizon);
                } else {
                    const Time end = situation.planned[job][i] + time - origin;
                    add_step(time, std::max<Time>(0, end - problem.tolerance()),
                             std::min(horizon, end + problem.tolerance()));
                }
            }
        }
        ready_.push_back(0);
        for (int i = 0; i < machines_; ++i) add_step(0, 0, horizon);
    }

    /// Makes `sequence` the one that the tables describe, and keeps the prefix that it shares with
    /// the last one.
    void follow(Jobs sequence) {
        const auto same =
            std::mismatch(sequence.begin(), sequence.end(), sequence_.begin(), sequence_.end());
        const int first = static_cast<int>(same.first - sequence.begin());
        sequence_.assign(sequence.begin(), sequence.end());
        for (int cut = first; cut < length(); ++cut) extend(cut);
    }

    int length() const { return count_of(sequence_); }
    int machines() const { return machines_; }
    /// Past the end stands a job that takes no time and never moves.
    Job job_at(int position) const { return position < length() ? sequence_[position] : blank_; }
    const Step* steps(Job job) const { return &steps_[job * machines_]; }
    Lane ready(Job job) const { return ready_[job]; }

    /// By cut: when the jobs before it leave a machine, and how many of their operations have
    /// moved. A vector may be read from any cut.
    const Lane* heads(int machine) const { return &heads_[machine * stride_]; }
    const Lane* moved() const { return moved_.data(); }

private:
    using Signed = std::make_signed_t<Lane>;
    static constexpr int kPadding = 64;

    void add_step(Time time, Time earliest, Time latest) {
        const auto word = [](std::uint64_t value) {
            const Word lane = static_cast<Lane>(value);
            return static_cast<Word>(sizeof(Lane) == 2 ? lane * 0x10001 : lane);
        };
        constexpr std::uint64_t kTopBit = std::uint64_t{1} << (8 * sizeof(Lane) - 1);
        // An empty window becomes the one time that no operation reaches.
        if (earliest > latest) earliest = latest = -1;
        steps_.push_back(
            {word(time), word(earliest ^ kTopBit), word((latest - earliest) ^ kTopBit)});
    }

    void extend(int cut) {
        const Step* step = steps(sequence_[cut]);
        Lane* head = &heads_[cut];
        const std::ptrdiff_t stride = stride_;
        Lane end = ready(sequence_[cut]);
        int moved = 0;
        for (std::ptrdiff_t i = 0, machines = machines_; i < machines; ++i) {
            end = static_cast<Lane>(std::max(end, head[i * stride]) + step[i].time);
            head[i * stride + 1] = end;
            moved += static_cast<Signed>(end - step[i].window_start) >
                     static_cast<Signed>(step[i].window_width);
        }
        moved_[cut + 1] = static_cast<Lane>(moved_[cut] + moved);
    }

    int machines_;
    Job blank_;
    std::ptrdiff_t stride_;
    std::vector<Step> steps_;
    std::vector<Lane> ready_;
    Sequence sequence_;
    std::vector<Lane> heads_;
    std::vector<Lane> moved_;
};

}  // namespace flowisle
