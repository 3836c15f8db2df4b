// The second stage of a learned guide, with a lane for each child, whatever its parent. No sum
// crosses the lanes, so their number cannot change a digit.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_REFINING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_REFINING_INL
#undef FLOWISLE_REFINING_INL
#else
#define FLOWISLE_REFINING_INL
#endif

#include <flowisle/algorithms/beam/tiles-inl.hpp>
#include <flowisle/algorithms/learned/learned_tree.hpp>
#include <flowisle/algorithms/learned/weights.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::beam {

/// Where a node is built. A compiler would make a branch of a float's maximum, and guess it wrong.
constexpr hn::CappedTag<float, 1> one;
using One = hn::Vec<decltype(one)>;

HWY_INLINE Reals all(float value) { return hn::Set(reals, value); }
HWY_INLINE Reals positive_part(Reals value) { return hn::Max(value, hn::Zero(reals)); }
HWY_INLINE Reals squared(Reals value) { return value * value; }

/// Of two padded rows, in four running sums that fit any vector.
HWY_INLINE float dot(const float* a, const float* b, int padded) {
    float sums[learned::kRowPadding]{};
    for (int i = 0; i < padded; i += learned::kRowPadding) {
        for (int k = 0; k < learned::kRowPadding; ++k) sums[k] += a[i + k] * b[i + k];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// The instance's times as floats, in padded rows.
class JobRows {
public:
    explicit JobRows(const Instance& instance)
        : padded_(learned::padded_row(instance.machines)), times_(padded_ * instance.jobs) {
        for (Job job = 0; job < instance.jobs; ++job) {
            for (int i = 0; i < instance.machines; ++i)
                times_[padded_ * job + i] = static_cast<float>(instance.time(job, i));
        }
    }

    const float* of(Job job) const { return &times_[padded_ * job]; }

private:
    std::size_t padded_;
    std::vector<float> times_;
};

/// One row for each lane, turned into one vector for each machine.
class Transposed {
public:
    HWY_INLINE Transposed(const float* const* rows, int offset, int padded) {
#if HWY_TARGET == HWY_SCALAR
        std::copy_n(rows[0] + offset, padded, values_);
#else
        for (int i = 0; i < padded; i += 4) {
            Reals in[4];
            for (int row = 0; row < 4; ++row) in[row] = blocks(reals, rows + row, offset + i);
            const Reals low_even = hn::InterleaveLower(reals, in[0], in[2]);
            const Reals low_odd = hn::InterleaveLower(reals, in[1], in[3]);
            const Reals high_even = hn::InterleaveUpper(reals, in[0], in[2]);
            const Reals high_odd = hn::InterleaveUpper(reals, in[1], in[3]);
            set(i, hn::InterleaveLower(reals, low_even, low_odd));
            set(i + 1, hn::InterleaveUpper(reals, low_even, low_odd));
            set(i + 2, hn::InterleaveLower(reals, high_even, high_odd));
            set(i + 3, hn::InterleaveUpper(reals, high_even, high_odd));
        }
#endif
    }

    HWY_INLINE Reals operator[](std::ptrdiff_t machine) const {
        return hn::Load(reals, values_ + machine * kLanes);
    }
    HWY_INLINE void set(std::ptrdiff_t machine, Reals value) {
        hn::Store(value, reals, values_ + machine * kLanes);
    }

private:
#if HWY_TARGET != HWY_SCALAR
    // Four values of every fourth row.
    template <class Tag>
    static HWY_INLINE hn::Vec<Tag> blocks(Tag tag, const float* const* rows, int at) {
        if constexpr (hn::MaxLanes(Tag()) == 4) {
            return hn::LoadU(tag, rows[0] + at);
        } else {
            const hn::Half<Tag> half;
            return hn::Combine(tag, blocks(half, rows + hn::MaxLanes(half), at),
                               blocks(half, rows, at));
        }
    }
#endif

    alignas(64) float values_[kMaxRows * kLanes];
};

/// The penalty for a front whose gaps are not natural. It takes the machines in turn, and smooths
/// the differences twice: a front that is pinched anywhere will make the next jobs wait.
class FrontShape {
public:
    HWY_INLINE FrontShape(const learned::FrontWeights& weights, Reals job_size)
        : weights_(weights),
          natural_(all(weights.level_gap) + all(weights.gap_by_job) * job_size) {}

    HWY_INLINE void add(std::ptrdiff_t machine, Reals gap) {
        const Reals off =
            hn::Min(gap - natural_ - all(weights_.own_gap[machine]), all(weights_.gap_cap));
        short_ = all(weights_.short_memory) * short_ + off;
        long_ = all(weights_.long_memory) * long_ + (off - all(weights_.long_gap));
        const Reals pinch = hn::Min(short_, hn::Zero(reals));
        penalty_ += all(weights_.emphasis[machine]) *
                    (short_ * (all(weights_.of_short) * short_ + all(weights_.of_pinch) * pinch) +
                     all(weights_.of_long) * squared(long_));
    }

    HWY_INLINE Reals penalty() const { return penalty_; }

private:
    const learned::FrontWeights& weights_;
    Reals natural_;
    Reals short_ = hn::Zero(reals);
    Reals long_ = hn::Zero(reals);
    Reals penalty_ = hn::Zero(reals);
};

/// The penalty for bounds that are high or uneven. `top` becomes the largest, less the origin.
HWY_INLINE Reals bound_penalty(const Transposed& bounds, const learned::BoundWeights& weights,
                               Side side, int machines, Reals& top) {
    const std::ptrdiff_t step = side == kPrefix ? 1 : -1;
    std::ptrdiff_t i = learned::machine_at(side, 0, machines);
    Reals before = top = hn::Max(bounds[i] - all(weights.origin), all(weights.floor));
    Reals sum = hn::Zero(reals), squares = sum, excess = sum, wave = sum, ripple = sum;
    for (int left = machines; left > 0; --left, i += step) {
        const Reals height = hn::Max(bounds[i] - all(weights.origin), all(weights.floor));
        top = hn::Max(top, height);
        sum += height;
        squares += squared(height);
        excess += squared(positive_part(height - all(weights.hinge)));
        wave = all(weights.ripple_memory) * wave + (height - before);
        ripple += squared(wave);
        before = height;
    }
    const Reals spread = squares - squared(sum) * all(1 / static_cast<float>(machines));
    return all(weights.of_top) * top + all(weights.of_spread) * spread +
           all(weights.of_excess) * excess + all(weights.of_ripple) * ripple;
}

/// The children of one vector. Spare lanes repeat the last child.
struct Batch {
    HWY_INLINE Batch(std::span<const Step> children, int from, const NodeRows<float>& rows,
                     const JobRows& jobs)
        : first(from) {
        for (int lane = 0; lane < kLanes; ++lane) {
            const Step child = children[std::min(first + lane, count_of(children) - 1)];
            job[lane] = child.job;
            parents[lane] = rows.node(child.parent);
            times[lane] = jobs.of(child.job);
        }
    }

    HWY_INLINE Reals of_job(const std::vector<float>& by_job) const {
        alignas(64) float values[kLanes];
        for (int lane = 0; lane < kLanes; ++lane) values[lane] = by_job[job[lane]];
        return hn::Load(reals, values);
    }

    HWY_INLINE Reals of_parent(int offset) const {
        alignas(64) float values[kLanes];
        for (int lane = 0; lane < kLanes; ++lane) values[lane] = parents[lane][offset];
        return hn::Load(reals, values);
    }

    HWY_INLINE void write(Reals guide, Reals shape, Ratings& ratings) const {
        hn::StoreU(guide, reals, &ratings.guides[first]);
        hn::StoreU(shape, reals, &ratings.shapes[first]);
    }

    int first;
    Job job[kLanes];
    const float* parents[kLanes];
    const float* times[kLanes];
};

}  // namespace flowisle::HWY_NAMESPACE::beam
HWY_AFTER_NAMESPACE();

#endif
