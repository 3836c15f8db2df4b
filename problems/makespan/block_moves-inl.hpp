// The main kernel: the best new position of each job of a block, with a vector lane for each job.
//
// A job that moves to the right changes only the heads, so the tails are the sequence's own and the
// same in every lane; one that moves to the left is the mirror image. That leaves six vector
// operations for each position and machine, with no gather and no shuffle.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_BLOCK_MOVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_BLOCK_MOVES_INL
#undef FLOWISLE_BLOCK_MOVES_INL
#else
#define FLOWISLE_BLOCK_MOVES_INL
#endif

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
class BlockMoves {
    using Tag = hn::ScalableTag<Lane>;
    using Vec = hn::Vec<Tag>;
    static constexpr Tag d{};

public:
    static constexpr int kLanes = static_cast<int>(hn::MaxLanes(d));

    explicit BlockMoves(const HeadsAndTails<Word>& tables)
        : tables_(tables),
          own_times_(hwy::AllocateAligned<Lane>(tables.machines() * kLanes)),
          front_(hwy::AllocateAligned<Lane>(tables.machines() * kLanes)) {}

    /// For each job at the positions `first` to `last` - 1, at most kLanes of them, writes the
    /// least makespan and the earliest position that gives it. The tables must reach both cuts.
    void scan(int first, int last, Lane* makespans, Lane* positions) {
        const int machines = tables_.machines();
        for (int lane = 0; lane < kLanes; ++lane) {
            const Word* times = tables_.times_at(first + lane);
            Lane* own = own_times_.get() + lane;
            for (int i = 0; i < machines; ++i) own[i * kLanes] = static_cast<Lane>(times[i]);
        }
        Best best{hn::Iota(d, static_cast<Lane>(first)), hn::Set(d, kNever), hn::Zero(d)};

        start_from(tables_.tails(last));
        int row = last - 1;
        for (; row >= first; row -= kTile) pass<-1, true>(row, best);
        for (; row >= 0; row -= kTile) pass<-1, false>(row, best);

        start_from(tables_.heads(first));
        for (row = first; row < last; row += kTile) pass<+1, true>(row, best);
        for (; row < tables_.length(); row += kTile) pass<+1, false>(row, best);

        hn::StoreU(best.makespan, d, makespans);
        hn::StoreU(best.position, d, positions);
    }

private:
    static constexpr Lane kNever = std::numeric_limits<Lane>::max();
    // As many positions at once as the registers hold, to hide the latency of the recurrence.
    static constexpr int kTile = HWY_TARGET <= HWY_AVX3 ? 4 : 3;

    struct Best {
        Vec source, makespan, position;
    };

    static HWY_INLINE Vec spread(Word time) {
        return hn::BitCast(d, hn::Set(hn::ScalableTag<Word>(), time));
    }

    void start_from(const Word* cut) {
        for (int i = 0; i < tables_.machines(); ++i) {
            hn::Store(spread(cut[i * tables_.stride()]), d, front_.get() + i * kLanes);
        }
    }

    // Carries each lane's job past the kTile jobs from `row` on, in steps of kStep. Inside the
    // block a lane meets its own job, and passes a job of no length instead.
    template <int kStep, bool kInsideBlock>
    HWY_INLINE void pass(int row, Best& best) {
        const Word* times[kTile];
        Vec here[kTile], passed[kTile], moved[kTile], makespan[kTile];
        for (int k = 0; k < kTile; ++k) {
            times[k] = tables_.times_at(row + kStep * k);
            here[k] = hn::Set(d, static_cast<Lane>(std::max(0, row + kStep * k)));
            passed[k] = moved[k] = makespan[k] = hn::Zero(d);
        }
        const Word* rest = kStep > 0 ? tables_.tails(row + 1) : tables_.heads(row);
        const Lane* own_times = own_times_.get();
        Lane* front = front_.get();
        const std::ptrdiff_t stride = tables_.stride();
        const std::ptrdiff_t first = kStep > 0 ? 0 : tables_.machines() - 1;
        const std::ptrdiff_t stop = first + kStep * tables_.machines();
        for (std::ptrdiff_t i = first; i != stop; i += kStep) {
            const Vec own = hn::Load(d, own_times + i * kLanes);
            Vec free = hn::Load(d, front + i * kLanes);
            for (int k = 0; k < kTile; ++k) {
                Vec time = spread(times[k][i]);
                if (kInsideBlock) time = hn::IfThenZeroElse(best.source == here[k], time);
                free = passed[k] = hn::Max(passed[k], free) + time;
                moved[k] = hn::Max(moved[k], free) + own;
                makespan[k] = hn::Max(makespan[k], moved[k] + spread(rest[i * stride + kStep * k]));
            }
            hn::Store(free, d, front + i * kLanes);
        }
        for (int k = 0; k < kTile; ++k) {
            // Going left, a tie is an earlier position and wins.
            auto wins =
                kStep > 0 ? makespan[k] < best.makespan : hn::Not(best.makespan < makespan[k]);
            if (kInsideBlock) {
                wins = hn::AndNot(kStep > 0 ? here[k] < best.source : best.source < here[k], wins);
            }
            best.makespan = hn::IfThenElse(wins, makespan[k], best.makespan);
            best.position = hn::IfThenElse(wins, here[k], best.position);
        }
    }

    const HeadsAndTails<Word>& tables_;
    // Both are indexed [machine][lane].
    hwy::AlignedFreeUniquePtr<Lane[]> own_times_;
    hwy::AlignedFreeUniquePtr<Lane[]> front_;
};

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
