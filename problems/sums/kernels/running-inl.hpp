// Running sums and maxima along the lanes of a vector.
#if defined(FLOWISLE_SUMS_RUNNING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_SUMS_RUNNING_INL
#undef FLOWISLE_SUMS_RUNNING_INL
#else
#define FLOWISLE_SUMS_RUNNING_INL
#endif

#include <flowisle/problems/sums/kernels/rows-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::sums {

/// Moves the lanes within each 128-bit block towards the last lane, or for a negative `by` the
/// first.
template <class U, int by>
HWY_INLINE Vec<U> shift_in_blocks(Vec<U> vector) {
#if HWY_TARGET == HWY_SCALAR
    return vector;
#else
    if constexpr (by > 0)
        return hn::ShiftLeftLanes<by>(kTag<U>, vector);
    else
        return hn::ShiftRightLanes<-by>(kTag<U>, vector);
#endif
}

/// The same for whole blocks.
template <class U, int by>
HWY_INLINE Vec<U> shift_blocks(Vec<U> vector) {
    using Word = std::int32_t;
    constexpr int words = kLanes<Word>;
    const auto wanted = counting_from<Word>(-4 * by);
    const auto source = hn::And(wanted, all<Word>(words - 1));
    const auto moved = hn::TableLookupLanes(hn::BitCast(kTag<Word>, vector),
                                            hn::IndicesFromVec(kTag<Word>, source));
    return hn::BitCast(kTag<U>, hn::IfThenElseZero(source == wanted, moved));
}

/// Combines each lane with all lanes before it (direction 1) or after it (direction -1).
/// Combining with zero must change nothing.
template <class U, int direction, class Combine>
HWY_INLINE Vec<U> running(Vec<U> vector, const Combine& combine) {
    constexpr int block = std::min<int>(kLanes<U>, 16 / sizeof(U));
    if constexpr (block > 1) vector = combine(vector, shift_in_blocks<U, direction>(vector));
    if constexpr (block > 2) vector = combine(vector, shift_in_blocks<U, 2 * direction>(vector));
    if constexpr (block > 4) vector = combine(vector, shift_in_blocks<U, 4 * direction>(vector));
    if constexpr (kLanes<U> > block) {
        static_assert(kLanes<U> <= 4 * block);
        const Vec<U> totals = hn::Broadcast<(direction > 0 ? block - 1 : 0)>(vector);
        vector = combine(vector, shift_blocks<U, direction>(totals));
        if constexpr (kLanes<U> > 2 * block) {
            vector = combine(vector, combine(shift_blocks<U, 2 * direction>(totals),
                                             shift_blocks<U, 3 * direction>(totals)));
        }
    }
    return vector;
}

template <class U, int direction>
HWY_INLINE Vec<U> running_max(Vec<U> vector) {
    return running<U, direction>(vector, [](Vec<U> a, Vec<U> b) HWY_ATTR { return hn::Max(a, b); });
}

template <class U, int direction>
HWY_INLINE Vec<U> running_sum(Vec<U> vector) {
    return running<U, direction>(vector, [](Vec<U> a, Vec<U> b) HWY_ATTR { return a + b; });
}

/// In every lane, the value of the lane at which a run in this direction ends.
template <class U, int direction>
HWY_INLINE Vec<U> end_of_run(Vec<U> vector) {
    constexpr int block = std::min<int>(kLanes<U>, 16 / sizeof(U));
    vector = hn::Broadcast<(direction > 0 ? block - 1 : 0)>(vector);
    if constexpr (kLanes<U> > block) {
        using Word = std::int32_t;
        const auto source = hn::And(counting_from<Word>(0), all<Word>(3)) +
                            all<Word>(direction > 0 ? kLanes<Word> - 4 : 0);
        vector = hn::BitCast(kTag<U>, hn::TableLookupLanes(hn::BitCast(kTag<Word>, vector),
                                                           hn::IndicesFromVec(kTag<Word>, source)));
    }
    return vector;
}

}  // namespace flowisle::HWY_NAMESPACE::sums
HWY_AFTER_NAMESPACE();

#endif
