// The first stage of a learned guide: the idle time that each child causes, weighted by machine.
//
// Let a front's gap on machine i be how much later it is free than machine i - 1. A job that has
// moved machine i - 1 on by `delay` leaves machine i idle for max(0, delay - gap), and moves it on
// by that and its own time. No value exceeds one job's work, so coarse times fit in 16 bits.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_SCREENING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_SCREENING_INL
#undef FLOWISLE_SCREENING_INL
#else
#define FLOWISLE_SCREENING_INL
#endif

#include <flowisle/algorithms/beam/tiles-inl.hpp>
#include <flowisle/algorithms/learned/weights.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::beam {

constexpr hn::CappedTag<std::uint16_t, 32> shorts;
using Shorts = hn::Vec<decltype(shorts)>;
constexpr int kShortLanes = static_cast<int>(hn::MaxLanes(shorts));

/// The weights of the machines, as shares of 2^16.
struct ScreenWeights {
    /// Negative weights count as 0.
    void set(std::span<const double> weights, const Columns& columns) {
        double total = 1e-30;
        for (const double weight : weights) total += std::max(0.0, weight);
        const double scale = 65'535 / total;
        for (int i = 0; i < count_of(weights); ++i)
            shares[i] = static_cast<std::uint16_t>(std::max(0.0, weights[i]) * scale);
        unit = static_cast<float>(total / columns.coarse_scale());
    }

    std::uint16_t shares[kMaxMachines]{};
    /// What one of a weighted sum is worth.
    float unit = 0;
};

/// With kWholeDelay it weighs the job's own times too.
template <bool kWholeDelay>
struct ScreenKernel {
    ScreenKernel(const Columns& of, const ScreenWeights& by, int machine_count, Side growing)
        : columns(of), weights(by), machines(machine_count), side(growing) {}

    const Columns& columns;
    const ScreenWeights& weights;
    int machines;
    Side side;
    std::uint16_t gaps[kMaxRows];
    std::uint16_t sums[kMaxColumns + kShortLanes];
    std::uint16_t last_delays[kWholeDelay ? kMaxColumns + kShortLanes : 1];

    HWY_INLINE void run(const float* front_gaps) {
        const hn::CappedTag<float, learned::kRowPadding> few;
        const hn::RebindToSigned<decltype(few)> whole;
        const hn::Rebind<std::uint16_t, decltype(few)> narrow;
        for (int i = 0; i < machines; i += static_cast<int>(hn::Lanes(few))) {
            const auto gap = hn::LoadU(few, front_gaps + i) * hn::Set(few, columns.coarse_scale());
            const auto rounded = hn::NearestInt(hn::Min(gap, hn::Set(few, 65'535)));
            hn::StoreU(hn::DemoteTo(narrow, hn::BitCast(whole, rounded)), narrow, gaps + i);
        }
        by_tiles<kShortLanes>(*this, columns);
    }

    template <int K>
    HWY_INLINE void tile(int column) {
        const std::uint16_t* times = columns.coarse_times(column);
        const std::ptrdiff_t step = side == kPrefix ? 1 : -1;
        std::ptrdiff_t i = learned::machine_at(side, 0, machines);
        Shorts delay[K], sum[K];
        for (int k = 0; k < K; ++k) delay[k] = sum[k] = hn::Zero(shorts);
        for (int left = machines; left > 0; --left, i += step) {
            const Shorts gap = hn::Set(shorts, gaps[i]);
            const Shorts weight = hn::Set(shorts, weights.shares[i]);
            for (int k = 0; k < K; ++k) {
                const Shorts idle = hn::SaturatedSub(delay[k], gap);
                delay[k] = idle + hn::Load(shorts, times + i * Columns::kGroup + k * kShortLanes);
                sum[k] += hn::MulHigh(kWholeDelay ? delay[k] : idle, weight);
            }
        }
        for (int k = 0; k < K; ++k) {
            hn::StoreU(sum[k], shorts, sums + column + k * kShortLanes);
            if constexpr (kWholeDelay)
                hn::StoreU(delay[k], shorts, last_delays + column + k * kShortLanes);
        }
    }

    HWY_INLINE Reals cost(int column) const {
        return widened(sums + column) * hn::Set(reals, weights.unit);
    }

    static HWY_INLINE Reals widened(const std::uint16_t* values) {
        const hn::Rebind<std::uint16_t, decltype(ints)> narrow;
        return hn::ConvertTo(reals, hn::PromoteTo(ints, hn::LoadU(narrow, values)));
    }
};

HWY_INLINE void write_open(Reals guide, const std::uint64_t* open, int column, float* guides) {
    const auto wanted = hn::RebindMask(reals, open_lanes(open, column));
    hn::StoreU(hn::IfThenElse(wanted, guide, hn::Set(reals, kNoChild)), reals, guides + column);
}

}  // namespace flowisle::HWY_NAMESPACE::beam
HWY_AFTER_NAMESPACE();

#endif
