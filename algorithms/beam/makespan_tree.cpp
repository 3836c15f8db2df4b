// A node fixes a prefix and a suffix. For each of the two and each machine it holds a front, the
// time that the side takes on that machine, and the idle time within that front.
#include <flowisle/algorithms/beam/tree.hpp>

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flowisle/algorithms/beam/makespan_tree.cpp"
#include <hwy/foreach_target.h>

#include <flowisle/algorithms/beam/tiles-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::beam {
namespace {

constexpr int kMaxColumns = kMaxJobs + Columns::kPadding;
constexpr int kMaxRows = kMaxMachines + Columns::kPadding;
// Stands in for a time of zero, so that the idle share of an empty front counts as 1.
constexpr float kInstant = 1.0F / 4096;

// The bound of each child on both sides: the busiest machine's work and idle time.
struct BoundKernel {
    explicit BoundKernel(const Columns& of) : columns(of) {}

    const Columns& columns;
    int machines;
    const std::uint64_t* open;
    std::int32_t limit;
    std::int32_t parent_bound;
    const std::int32_t* front[2];
    // What each machine needs after its front.
    std::int32_t beyond[2][kMaxRows];
    std::int32_t bounds[2][kMaxColumns];
    int viable[2];
    Ints rise[2];

    template <int K>
    HWY_INLINE void tile(int column) {
        side<K, kPrefix>(column);
        side<K, kSuffix>(column);
    }

    template <int K, Side kSide>
    HWY_INLINE void side(int column) {
        Ints end[K], bound[K];
        for (int k = 0; k < K; ++k) end[k] = bound[k] = hn::Zero(ints);
        const std::int32_t* times = columns.times(column);
        for (int turn = 0; turn < machines; ++turn) {
            const std::ptrdiff_t i = kSide == kPrefix ? turn : machines - 1 - turn;
            for (int k = 0; k < K; ++k) {
                const Ints start = hn::Max(end[k], hn::Set(ints, front[kSide][i]));
                bound[k] = hn::Max(bound[k], start + hn::Set(ints, beyond[kSide][i]));
                end[k] = start + hn::Load(ints, times + i * Columns::kGroup + k * kLanes);
            }
        }
        const Ints most = hn::Set(ints, limit);
        for (int k = 0; k < K; ++k) {
            const int at = column + k * kLanes;
            const auto good = hn::And(open_lanes(open, at), bound[k] < most);
            hn::StoreU(hn::IfThenElse(good, bound[k], most), ints, &bounds[kSide][at]);
            viable[kSide] += static_cast<int>(hn::CountTrue(ints, good));
            rise[kSide] += hn::IfThenElseZero(good, bound[k] - hn::Set(ints, parent_bound));
        }
    }
};

// Both guides are (bound - base) * of_bound + share * (of_share + bound * of_both), where the
// share is the idle part of each front, summed over machines and sides.
struct Weights {
    std::int32_t base = 0;
    float of_bound = 0, of_share = 0, of_both = 0;

    HWY_INLINE Reals guide(Ints bound, Reals share) const {
        const Reals above = hn::ConvertTo(reals, bound - hn::Set(ints, base));
        const Reals factor =
            hn::Set(reals, of_share) + hn::ConvertTo(reals, bound) * hn::Set(reals, of_both);
        return above * hn::Set(reals, of_bound) + share * factor;
    }
};

// The guide of each child on one side.
struct GuideKernel {
    explicit GuideKernel(const Columns& of) : columns(of) {}

    const Columns& columns;
    int machines;
    Side side;
    Weights weights;
    std::int32_t limit;
    float cutoff;
    const std::int32_t* bounds;
    float* guides;
    float other_share;
    const float* urgency;
    float front[kMaxRows];
    float work[kMaxRows];

    template <int K>
    HWY_INLINE void tile(int column) {
        Reals end[K], share[K];
        Reals least = hn::Set(reals, kNoChild);
        for (int k = 0; k < K; ++k) {
            end[k] = hn::Set(reals, kInstant);
            share[k] = hn::Set(reals, other_share);
            least = hn::Min(least, write(column + k * kLanes, share[k]));
        }
        if (hn::AllTrue(reals, hn::Set(reals, cutoff) < least)) return;

        const std::ptrdiff_t step = side == kPrefix ? 1 : -1;
        const float* times = columns.real_times(column);
        std::ptrdiff_t i = side == kPrefix ? 0 : machines - 1;
        // Division is the slow step, so two machines' fractions are first put over one line.
        for (int left = machines; left >= 2; left -= 2, i += 2 * step) {
            for (int k = 0; k < K; ++k) {
                const Reals idle = place(times + k * kLanes, i, end[k]);
                const Reals first = end[k];
                const Reals next_idle = place(times + k * kLanes, i + step, end[k]);
                share[k] += (idle * end[k] + next_idle * first) / (first * end[k]);
            }
        }
        for (int k = 0; k < K; ++k) {
            if (machines % 2 == 1) {
                const Reals idle = place(times + k * kLanes, i, end[k]);
                share[k] += idle / end[k];
            }
            write(column + k * kLanes, share[k]);
        }
    }

    // Moves `end` on to machine i, and returns all the idle time there, weighted.
    HWY_INLINE Reals place(const float* times, std::ptrdiff_t i, Reals& end) const {
        const Reals start = hn::Max(end, hn::Set(reals, front[i]));
        end = start + hn::Load(reals, times + i * Columns::kGroup);
        return (start - hn::Set(reals, work[i])) * hn::Set(reals, urgency[i]);
    }

    HWY_INLINE Reals write(int column, Reals share) const {
        const Ints bound = hn::LoadU(ints, bounds + column);
        const Reals guide = hn::IfThenElse(hn::RebindMask(reals, bound < hn::Set(ints, limit)),
                                           weights.guide(bound, share), hn::Set(reals, kNoChild));
        hn::StoreU(guide, reals, guides + column);
        return guide;
    }
};

class MakespanTree final : public Tree {
public:
    MakespanTree(const Instance& instance, const Columns& columns)
        : instance_(instance),
          columns_(columns),
          machines_(instance.machines),
          load_(Columns::padded(machines_)),
          urgency_(load_.size()),
          rows_(4 * machines_ + 1) {
        for (Job job = 0; job < instance.jobs; ++job) {
            for (int i = 0; i < machines_; ++i) {
                load_[i] += static_cast<std::int32_t>(instance.time(job, i));
            }
        }
    }

    std::size_t node_bytes() const override { return 2 * rows_.row_bytes(); }

    void plant(const Guide& guide, Time limit, int width) override {
        guide_ = guide;
        std::fill_n(urgency_.begin(), machines_, 1);
        limit_ = static_cast<std::int32_t>(
            std::min<Time>(limit, std::numeric_limits<std::int32_t>::max()));
        rows_.reserve(width);
    }

    void open_level(int depth, int nodes) override {
        depth_ = depth;
        const double placed = (depth + 1.0) / instance_.jobs;
        if (guide_.gap) {
            // Counting from the best bound so far leaves a float's digits to the tie-break.
            weights_ = {.base = depth == 0 ? 0 : static_cast<std::int32_t>(objective(0)),
                        .of_bound = 1,
                        .of_share = 1 / static_cast<float>(2 * machines_ + 1)};
        } else {
            weights_ = {.of_bound = static_cast<float>(placed),
                        .of_both = static_cast<float>(guide_.idle * (1 - placed))};
        }
        if (guide_.urgency > 0) weigh_machines();
        rows_.open_level(nodes);
    }

    void prefetch(int parent) const override { rows_.prefetch(parent); }

    void grow(int node, Step step) override {
        const std::int32_t* from = rows_.parent(step.parent);
        std::int32_t* to = rows_.node(node);
        const int m = machines_;
        const int kept = front_at(other(step.side));
        std::copy_n(from + kept, 2 * m, to + kept);
        to[4 * m] = step.side;

        const Time* times = instance_.times(step.job).data();
        from += front_at(step.side);
        to += front_at(step.side);
        const std::ptrdiff_t direction = step.side == kPrefix ? 1 : -1;
        std::ptrdiff_t i = step.side == kPrefix ? 0 : m - 1;
        for (std::int32_t end = 0, left = m; left > 0; --left, i += direction) {
            const std::int32_t start = std::max(end, from[i]);
            to[m + i] = from[m + i] + start - from[i];
            to[i] = end = start + static_cast<std::int32_t>(times[i]);
        }
    }

    Brood rate(int node, const std::uint64_t* open, float cutoff, float* guides) const override {
        const std::int32_t* row = rows_.node(node);
        BoundKernel bounds(columns_);
        bound_children(row, open, bounds);
        const Side side = choose_side(bounds, static_cast<Side>(row[4 * machines_]));
        if (bounds.viable[side] == 0) return {};

        GuideKernel kernel(columns_);
        kernel.machines = machines_;
        kernel.side = side;
        kernel.weights = weights_;
        kernel.limit = limit_;
        kernel.cutoff = cutoff;
        kernel.urgency = urgency_.data();
        kernel.bounds = bounds.bounds[side];
        kernel.guides = guides;
        kernel.other_share = idle_share(row + front_at(other(side)));
        const std::int32_t* front = row + front_at(side);
        for (int i = 0, m = machines_; i < m; i += kLanes) {
            const Ints ends = hn::LoadU(ints, front + i);
            const Ints work = ends - hn::LoadU(ints, front + m + i);
            hn::StoreU(hn::ConvertTo(reals, ends), reals, kernel.front + i);
            hn::StoreU(hn::ConvertTo(reals, work), reals, kernel.work + i);
        }
        by_tiles(kernel, columns_);
        return {bounds.viable[side], side};
    }

    Time objective(int node) const override {
        std::int32_t bound = 0;
        for (int i = 0; i < machines_; ++i) bound = std::max(bound, span(rows_.node(node), i));
        return bound;
    }

private:
    static Side other(Side side) { return side == kPrefix ? kSuffix : kPrefix; }

    // A row holds the prefix's fronts and idle times, the suffix's, and the side that grew last.
    int front_at(Side side) const { return side == kPrefix ? 0 : 2 * machines_; }

    // By the slack that the best node of the last level has left. Square roots, unlike powers, are
    // rounded alike everywhere.
    void weigh_machines() {
        double total = 0;
        for (int i = 0; i < machines_; ++i) {
            const std::int32_t needed = depth_ == 0 ? load_[i] : span(rows_.node(0), i);
            const double root = std::sqrt(std::max(1, limit_ - needed));
            double weight = 1;
            for (int power = 0; power < guide_.urgency; ++power) weight /= root;
            total += urgency_[i] = static_cast<float>(weight);
        }
        for (float& weight : urgency_) weight = static_cast<float>(weight / total * machines_);
    }

    // The work and the idle time of machine i.
    std::int32_t span(const std::int32_t* row, int i) const {
        return load_[i] + row[machines_ + i] + row[3 * machines_ + i];
    }

    void bound_children(const std::int32_t* row, const std::uint64_t* open,
                        BoundKernel& kernel) const {
        const int m = kernel.machines = machines_;
        kernel.open = open;
        kernel.limit = limit_;
        for (const Side side : {kPrefix, kSuffix}) {
            kernel.front[side] = row + front_at(side);
            kernel.viable[side] = 0;
            kernel.rise[side] = hn::Zero(ints);
        }
        Ints bound = hn::Zero(ints);
        for (int i = 0; i < m; i += kLanes) {
            const Ints span = hn::LoadU(ints, &load_[i]) + hn::LoadU(ints, row + m + i) +
                              hn::LoadU(ints, row + 3 * m + i);
            bound = hn::Max(bound, hn::IfThenElseZero(hn::FirstN(ints, m - i), span));
            for (const Side side : {kPrefix, kSuffix}) {
                const Ints front = hn::LoadU(ints, kernel.front[side] + i);
                hn::StoreU(span - front, ints, kernel.beyond[side] + i);
            }
        }
        kernel.parent_bound = hn::GetLane(hn::MaxOfLanes(ints, bound));
        by_tiles(kernel, columns_);
    }

    // Summed in fixed point, where the order of the terms, and so the vector width, cannot matter.
    float idle_share(const std::int32_t* front) const {
        constexpr float kOne = 1 << 21;
        const Reals instant = hn::Set(reals, kInstant);
        Ints sum = hn::Zero(ints);
        for (int i = 0, m = machines_; i < m; i += kLanes) {
            const auto wanted = hn::FirstN(ints, m - i);
            const Ints idle = hn::IfThenElseZero(wanted, hn::LoadU(ints, front + m + i));
            const Ints ends = hn::IfThenElseZero(wanted, hn::LoadU(ints, front + i));
            const Reals share =
                (hn::ConvertTo(reals, idle) + instant) / (hn::ConvertTo(reals, ends) + instant);
            sum += hn::IfThenElseZero(
                wanted,
                hn::ConvertTo(ints, share * hn::LoadU(reals, &urgency_[i]) * hn::Set(reals, kOne)));
        }
        return static_cast<float>(sum_of(sum)) / kOne;
    }

    // The side with fewer children, or else with larger bounds, leaves less to search.
    Side choose_side(const BoundKernel& found, Side last) const {
        if (depth_ < 2) return depth_ == 0 ? kPrefix : kSuffix;
        const std::pair prefix{found.viable[kPrefix], -sum_of(found.rise[kPrefix])};
        const std::pair suffix{found.viable[kSuffix], -sum_of(found.rise[kSuffix])};
        if (prefix == suffix) return other(last);
        return prefix < suffix ? kPrefix : kSuffix;
    }

    const Instance& instance_;
    const Columns& columns_;
    int machines_;
    std::vector<std::int32_t> load_;
    std::vector<float> urgency_;
    NodeRows rows_;
    Guide guide_;
    Weights weights_;
    std::int32_t limit_ = 0;
    int depth_ = 0;
};

}  // namespace
}  // namespace flowisle::HWY_NAMESPACE::beam

namespace flowisle::HWY_NAMESPACE {

std::unique_ptr<Tree> make_makespan_tree(const Instance& instance, const Columns& columns) {
    return std::make_unique<beam::MakespanTree>(instance, columns);
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {

HWY_EXPORT(make_makespan_tree);

std::unique_ptr<Tree> makespan_tree(const Instance& instance, const Columns& columns) {
    return HWY_DYNAMIC_DISPATCH(make_makespan_tree)(instance, columns);
}

}  // namespace flowisle
#endif
