// The swaps of one job with many, a partner in each lane. A lane starts from the heads of its
// earlier position, and a vector is left once the timetable's weights show that none of its lanes
// can win. A swap may also gain, so lanes hold the signed change in cost: U must hold twice any
// cost.
#if defined(FLOWISLE_SUMS_SWAPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_SUMS_SWAPS_INL
#undef FLOWISLE_SUMS_SWAPS_INL
#else
#define FLOWISLE_SUMS_SWAPS_INL
#endif

#include <flowisle/problems/sums/kernels/timetable-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE::sums {

template <class U>
class SwapScan {
public:
    explicit SwapScan(const JobTable<U>& table)
        : table_(table), timetable_(table), front_(table_.machines * kWidth) {}

    void swap_costs(Jobs sequence, int position, Range partners, Time limit,
                    std::span<Cost> costs) {
        timetable_.assign(sequence);
        const Time base = timetable_.cost();
        const auto slack = static_cast<Signed>(
            std::clamp<Time>(std::max<Time>(0, limit) - base, Limits::min(), Limits::max()));
        for (int first = partners.first; first < partners.last; first += kWidth) {
            const int count = std::min(kWidth, partners.last - first);
            const auto changes =
                lanes_of<U>(first > position ? race<false>(position, first, count, slack)
                                             : race<true>(first, position, count, slack));
            for (int lane = 0; lane < count; ++lane) {
                costs[first - partners.first + lane] =
                    Cost::of(base + static_cast<Signed>(changes[lane]));
            }
        }
    }

private:
    static constexpr int kWidth = kLanes<U>;
    using Signed = std::make_signed_t<U>;
    using Limits = std::numeric_limits<Signed>;

    // A vector of neighbouring positions, or one position in every lane.
    template <bool spread>
    static HWY_INLINE Vec<U> read(const U* from) {
        if constexpr (spread)
            return load(from);
        else
            return all<U>(*from);
    }

    // By how much the critical paths through position `late` grow once the early job stands there.
    template <bool partners_early>
    HWY_INLINE Vec<U> effect_of_second_half(int early, int late) const {
        const auto growth = [&](int column) HWY_ATTR {
            return read<partners_early>(timetable_.times(column) + early) -
                   read<!partners_early>(timetable_.times(column) + late);
        };
        Vec<U> paths = all<U>(0);
        Vec<U> effect = all<U>(0);
        for (int machine = 0; machine < table_.machines; ++machine) {
            paths = paths + read<!partners_early>(timetable_.weights(machine) + late);
            effect = effect + paths * growth(machine);
            paths = paths - read<!partners_early>(timetable_.weights(machine) + late + 1);
        }
        // The one path that may be left is the position's own.
        return effect - paths * growth(table_.machines);
    }

    // Swaps `early` with `late`, of which one counts up along the lanes. Returns the changes in
    // cost, or else bounds on them of which none is below the slack.
    template <bool partners_early>
    Vec<U> race(int early, int late, int count, Signed slack) {
        const int machines = table_.machines;
        const std::ptrdiff_t stride = timetable_.stride();
        const U* const times = timetable_.times(0);
        const U* const heads = timetable_.heads(0);
        const U* const weights = timetable_.weights(0);
        U* const front = front_.at(0);
        const auto own = [](const U* from) HWY_ATTR { return read<partners_early>(from); };
        const auto distance = partners_early ? all<U>(late) - counting_from<U>(early)
                                             : counting_from<U>(late - early);
        const int nearest = late - early - (partners_early ? count - 1 : 0);
        const auto in_use = hn::FirstN(kTag<Signed>, count);
        const auto slacks = hn::IfThenElse(in_use, all<Signed>(slack), all<Signed>(Limits::min()));
        const Vec<U> second_half = effect_of_second_half<partners_early>(early, late);

        Vec<U> change = all<U>(0);
        for (int step = 0, row = early;; step += kTile, row += kTile) {
            Vec<U> to_come = hn::IfThenZeroElse(distance < all<U>(step + kTile), second_half);
            const auto advance = [&](const auto& from, const auto& time) HWY_ATTR {
                const Ends<U> ends = append_tile<U>(
                    machines, from, time, [&](int machine, const Ends<U>& tile) HWY_ATTR {
                        const std::ptrdiff_t cell = machine * stride + row + kTile;
                        store(tile.row[kTile - 1], front + machine * kWidth);
                        to_come = to_come +
                                  (tile.row[kTile - 1] - own(heads + cell)) * own(weights + cell);
                    });
                for (int index = 0; index < kTile; ++index) {
                    const Vec<U> before = own(timetable_.thresholds() + row + index) -
                                          own(times + machines * stride + row + index);
                    change = change + surplus(ends.row[index], time(index, machines)) - before;
                }
            };
            const auto from_heads = [&](int machine)
                                        HWY_ATTR { return own(heads + machine * stride + early); };
            const auto from_front = [&](int machine)
                                        HWY_ATTR { return load(front + machine * kWidth); };
            const auto unchanged = [&](int index, int column) HWY_ATTR {
                return own(times + column * stride + row + index);
            };
            const auto second_placed = [&](int index, int column) HWY_ATTR {
                return hn::IfThenElse(distance == all<U>(step + index),
                                      own(times + column * stride + early),
                                      unchanged(index, column));
            };
            const auto first_placed = [&](const auto& rest) HWY_ATTR {
                return [&](int index, int column) HWY_ATTR {
                    return index == 0 ? read<!partners_early>(times + column * stride + late)
                                      : rest(index, column);
                };
            };
            const bool places_second = step + kTile > nearest && step < nearest + count;
            if (step == 0 && places_second)
                advance(from_heads, first_placed(second_placed));
            else if (step == 0)
                advance(from_heads, first_placed(unchanged));
            else if (places_second)
                advance(from_front, second_placed);
            else
                advance(from_front, unchanged);

            const Vec<U> bound = change + to_come;
            if (row + kTile >= timetable_.length() ||
                hn::AllFalse(kTag<Signed>, hn::BitCast(kTag<Signed>, bound) < slacks)) {
                return bound;
            }
        }
    }

    const JobTable<U>& table_;
    Timetable<U> timetable_;
    Buffer<U> front_;
};

}  // namespace flowisle::HWY_NAMESPACE::sums
HWY_AFTER_NAMESPACE();

#endif
