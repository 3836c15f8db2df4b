// The inner loop of the block kernels: each lane carries one job of a block past other jobs.
//
// A job that moves to the right changes only the heads, so the tails are the sequence's own and the
// same in every lane; one that moves to the left is the mirror image. That leaves six vector
// operations for each position and machine, with no gather and no shuffle. docs/kernels.md derives
// it.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_BLOCK_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_BLOCK_PASS_INL
#undef FLOWISLE_BLOCK_PASS_INL
#else
#define FLOWISLE_BLOCK_PASS_INL
#endif

#include <flowisle/framework/scanner.hpp>
#include <flowisle/problems/makespan/heads_and_tails.hpp>

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

#include <limits>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The tables hold a Word for each time. A Word that is wider than a Lane repeats the time in both
/// halves, because a CPU broadcasts 32 bits from memory for free, but not 16.
template <class Lane, class Word>
class BlockPass {
public:
    using Tables = HeadsAndTails<Word>;
    using Tag = hn::ScalableTag<Lane>;
    using Vec = hn::Vec<Tag>;
    using Rows = hwy::AlignedFreeUniquePtr<Lane[]>;
    static constexpr Tag d{};
    static constexpr int kLanes = static_cast<int>(hn::MaxLanes(d));
    /// What the tables multiply each time by.
    static constexpr Word kUnit = sizeof(Word) > sizeof(Lane) ? 0x10001 : 1;
    /// As many positions at once as the registers hold, to hide the latency of the recurrence.
    static constexpr int kTile = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_NEON ? 4 : 3;

    /// For each position of a tile: when the job there leaves the last machine, if the lane's job
    /// is taken out, and the longest path through the lane's job, if that is put beyond it.
    struct Tile {
        Vec passed[kTile], path[kTile];
    };

    static Rows rows(int count) {
        Rows memory = hwy::AllocateAligned<Lane>(count * kLanes);
        std::fill_n(memory.get(), count * kLanes, Lane{0});
        return memory;
    }
    template <class Number>
    static HWY_INLINE Vec all(Number value) {
        return hn::Set(d, static_cast<Lane>(value));
    }
    static HWY_INLINE Vec spread(Word time) {
        return hn::BitCast(d, hn::Set(hn::ScalableTag<Word>(), time));
    }

    explicit BlockPass(int machines) : own_times_(rows(machines)), front_(rows(machines)) {}

    /// Gives a lane to each job at `block`.
    void load(const Tables& tables, Range block) {
        const int machines = tables.machines();
        for (int lane = 0; lane < block.size(); ++lane) {
            const Word* times = tables.times_at(block.first + lane);
            Lane* own = own_times_.get() + lane;
            for (int i = 0; i < machines; ++i) own[i * kLanes] = static_cast<Lane>(times[i]);
        }
    }

    /// Starts from the heads or the tails of a cut.
    void start_from(const Tables& tables, const Word* cut) {
        for (int i = 0; i < tables.machines(); ++i) {
            hn::Store(spread(cut[i * tables.stride()]), d, front_.get() + i * kLanes);
        }
    }

    /// Passes the kTile jobs from `row` on, in steps of kStep; `rest` is the tails or the heads
    /// beyond `row`. With kGaps, each lane passes a job of no length at its `first_gap` to
    /// `last_gap`.
    template <int kStep, bool kGaps>
    HWY_INLINE Tile pass(const Tables& tables, int row, const Word* rest, Vec first_gap,
                         Vec last_gap) {
        const Word* times[kTile];
        hn::Mask<Tag> present[kTile];
        Vec moved[kTile];
        Tile tile;
        for (int k = 0; k < kTile; ++k) {
            times[k] = tables.times_at(row + kStep * k);
            present[k] = hn::Or(all(row + kStep * k) < first_gap, last_gap < all(row + kStep * k));
            tile.passed[k] = moved[k] = tile.path[k] = hn::Zero(d);
        }
        const Lane* own_times = own_times_.get();
        Lane* front = front_.get();
        const std::ptrdiff_t stride = tables.stride();
        const std::ptrdiff_t first = kStep > 0 ? 0 : tables.machines() - 1;
        const std::ptrdiff_t stop = first + kStep * tables.machines();
        for (std::ptrdiff_t i = first; i != stop; i += kStep) {
            const Vec own = hn::Load(d, own_times + i * kLanes);
            Vec free = hn::Load(d, front + i * kLanes);
            for (int k = 0; k < kTile; ++k) {
                Vec time = spread(times[k][i]);
                if (kGaps) time = hn::IfThenElseZero(present[k], time);
                free = tile.passed[k] = hn::Max(tile.passed[k], free) + time;
                moved[k] = hn::Max(moved[k], free) + own;
                tile.path[k] =
                    hn::Max(tile.path[k], moved[k] + spread(rest[i * stride + kStep * k]));
            }
            hn::Store(free, d, front + i * kLanes);
        }
        return tile;
    }

private:
    // Both are indexed [machine][lane].
    Rows own_times_;
    Rows front_;
};

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
