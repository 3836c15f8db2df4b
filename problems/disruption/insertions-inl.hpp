// The makespan and the instability of every position for one job, with a position in each lane.
//
// Instability has no tails to look up, so each candidate is followed to its end. A lane starts from
// the sequence's own heads at its position and takes the job. Then all lanes take the remaining
// jobs together, and a lane whose position lies further on passes a job of no length instead.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_DISRUPTION_INSERTIONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_DISRUPTION_INSERTIONS_INL
#undef FLOWISLE_DISRUPTION_INSERTIONS_INL
#else
#define FLOWISLE_DISRUPTION_INSERTIONS_INL
#endif

#include <flowisle/problems/disruption/prefixes.hpp>

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
class StableInsertions {
    using Tag = hn::ScalableTag<Lane>;
    using Vec = hn::Vec<Tag>;
    using Word = typename Prefixes<Lane>::Word;
    using Step = typename Prefixes<Lane>::Step;
    static constexpr Tag d{};

public:
    static constexpr int kLanes = static_cast<int>(hn::MaxLanes(d));

    explicit StableInsertions(const Prefixes<Lane>& prefixes)
        : prefixes_(prefixes), front_(hwy::AllocateAligned<Lane>(prefixes.machines() * kLanes)) {}

    /// Writes the end and the moved operations with `job` at each of `cuts`, at most kLanes of
    /// them. Gives up and returns false once all of them have moved more than `most_moved`.
    bool scan(Job job, Range cuts, Lane most_moved, Lane* ends, Lane* moved) {
        const int machines = prefixes_.machines();
        for (int i = 0; i < machines; ++i) {
            hn::Store(hn::LoadU(d, prefixes_.heads(i) + cuts.first), d, front_.get() + i * kLanes);
        }
        Vec count = hn::LoadU(d, prefixes_.moved() + cuts.first);
        const auto wanted = hn::FirstN(d, cuts.size());
        // Row 0 is the job itself, and row r the job at position cuts.first + r - 1.
        for (int row = 0; cuts.first + row <= prefixes_.length(); row += kTile) {
            Job jobs[kTile];
            for (int k = 0; k < kTile; ++k) {
                jobs[k] = row + k == 0 ? job : prefixes_.job_at(cuts.first + row + k - 1);
            }
            count =
                count + (row < cuts.size() ? append<true>(jobs, row) : append<false>(jobs, row));
            if (hn::AllFalse(d, hn::AndNot(hn::Set(d, most_moved) < count, wanted))) return false;
        }
        hn::StoreU(hn::Load(d, front_.get() + (machines - 1) * kLanes), d, ends);
        hn::StoreU(count, d, moved);
        return true;
    }

private:
    // One job's operations wait for each other, so the vector units need several jobs at once.
    static constexpr int kTile = HWY_TARGET <= HWY_AVX3 ? 4 : 3;

    static HWY_INLINE Vec spread(Word word) {
        return hn::BitCast(d, hn::Set(hn::ScalableTag<Word>(), word));
    }

    // All ones where an operation that ends then has moved, and so minus one in a sum.
    static HWY_INLINE Vec has_moved(Vec end, const Step& step) {
        const hn::RebindToSigned<Tag> with_sign;
        const auto offset = hn::BitCast(with_sign, end - spread(step.window_start));
        const auto width = hn::BitCast(with_sign, spread(step.window_width));
        return hn::BitCast(d, hn::VecFromMask(with_sign, width < offset));
    }

    // Appends kTile jobs, and returns how many of their operations have moved.
    template <bool kSomeWait>
    HWY_INLINE Vec append(const Job* jobs, int row) {
        const Step* steps[kTile];
        Vec joined[kTile], end[kTile], moved[kTile];
        for (int k = 0; k < kTile; ++k) {
            steps[k] = prefixes_.steps(jobs[k]);
            const int lanes = kSomeWait && row + k > 0 ? std::min(row + k, kLanes) : kLanes;
            joined[k] = hn::VecFromMask(d, hn::FirstN(d, lanes));
            end[k] = hn::And(joined[k], hn::Set(d, prefixes_.ready(jobs[k])));
            moved[k] = hn::Zero(d);
        }
        Lane* front = front_.get();
        for (std::ptrdiff_t i = 0, machines = prefixes_.machines(); i < machines; ++i) {
            Vec free = hn::Load(d, front + i * kLanes);
            for (int k = 0; k < kTile; ++k) {
                const Vec time = spread(steps[k][i].time);
                free = end[k] =
                    hn::Max(end[k], free) + (kSomeWait ? hn::And(joined[k], time) : time);
                moved[k] = moved[k] - has_moved(free, steps[k][i]);
            }
            hn::Store(free, d, front + i * kLanes);
        }
        Vec sum = hn::Zero(d);
        for (int k = 0; k < kTile; ++k) sum = sum + hn::And(joined[k], moved[k]);
        return sum;
    }

    const Prefixes<Lane>& prefixes_;
    // Indexed [machine][lane].
    hwy::AlignedFreeUniquePtr<Lane[]> front_;
};

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
