// What the beam's kernels share: a lane for each child, and several vectors at a time.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_TILES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_TILES_INL
#undef FLOWISLE_TILES_INL
#else
#define FLOWISLE_TILES_INL
#endif

#include <flowisle/algorithms/beam/columns.hpp>

#include <hwy/highway.h>

#include <algorithm>
#include <limits>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::beam {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<std::int32_t, Columns::kPadding> ints;
constexpr hn::CappedTag<float, Columns::kPadding> reals;
using Ints = hn::Vec<decltype(ints)>;
using Reals = hn::Vec<decltype(reals)>;

constexpr int kLanes = static_cast<int>(hn::MaxLanes(ints));
constexpr int kMaxColumns = kMaxJobs + Columns::kPadding;
constexpr int kMaxRows = kMaxMachines + Columns::kPadding;
constexpr float kNoChild = std::numeric_limits<float>::infinity();

/// GCC turns std::max into a branch where a node is built, and that branch is taken at random.
HWY_INLINE std::int32_t later(std::int32_t a, std::int32_t b) { return a > b ? a : b; }

/// Which of the jobs from `column` on are still to be placed.
HWY_INLINE auto open_lanes(const std::uint64_t* open, int column) {
    alignas(64) static constexpr std::int32_t kBits[Columns::kPadding] = {
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    const auto bits = static_cast<std::int32_t>(open[column / 64] >> (column % 64));
    return hn::TestBit(hn::Set(ints, bits), hn::Load(ints, kBits));
}

HWY_INLINE std::int32_t sum_of(Ints lanes) { return hn::GetLane(hn::SumOfLanes(ints, lanes)); }

/// Calls kernel.tile<K>(column) for runs of K vectors that cover the columns. One child's
/// operations wait for each other, so a core is kept busy only by several vectors.
template <int kWidth = kLanes, class Kernel>
HWY_INLINE void by_tiles(Kernel& kernel, const Columns& columns) {
    constexpr int kMost = std::min(4, Columns::kGroup / kWidth);
    const int end = (columns.padded() + kWidth - 1) / kWidth * kWidth;
    int column = 0;
    for (; column + kMost * kWidth <= end; column += kMost * kWidth)
        kernel.template tile<kMost>(column);
    if constexpr (kMost == 4) {
        if (end - column == 3 * kWidth) kernel.template tile<3>(column);
        if (end - column == 2 * kWidth) kernel.template tile<2>(column);
    }
    if (end - column == kWidth) kernel.template tile<1>(column);
}

}  // namespace flowisle::HWY_NAMESPACE::beam
HWY_AFTER_NAMESPACE();

#endif
