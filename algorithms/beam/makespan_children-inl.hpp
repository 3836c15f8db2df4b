// The bounds and guides of a makespan node's children, with a vector lane for each child.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_MAKESPAN_CHILDREN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_MAKESPAN_CHILDREN_INL
#undef FLOWISLE_MAKESPAN_CHILDREN_INL
#else
#define FLOWISLE_MAKESPAN_CHILDREN_INL
#endif

#include <flowisle/algorithms/beam/tiles-inl.hpp>
#include <flowisle/algorithms/beam/trail.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::beam {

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

}  // namespace flowisle::HWY_NAMESPACE::beam
HWY_AFTER_NAMESPACE();

#endif
