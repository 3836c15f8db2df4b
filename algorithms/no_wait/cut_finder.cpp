#include <flowisle/algorithms/no_wait/cut_finder.hpp>

#include <algorithm>
#include <cstring>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flowisle/algorithms/no_wait/cut_finder.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Cell = Arcs::Cell;
constexpr hn::CappedTag<Cell, CutFinder::kPadding> d;

struct Rows {
    std::span<const Cell> out_of_b;
    std::span<const Cell> into_a;
};

// Scalar loads beat the gather instructions, and pairing the two rows first halves the loads.
void look_up_arcs(Rows rows, Rows next, CutFinder::Columns& tour) {
    const auto [out_of_b, into_a] = rows;
    const int lanes = static_cast<int>(hn::Lanes(d));
    const int size = count_of(into_a);
    Cell* const by_node = tour.arcs_by_node.data();
    int node = 0;
    for (; node + lanes <= size; node += lanes) {
        hn::StoreInterleaved2(hn::LoadU(d, &out_of_b[node]), hn::LoadU(d, &into_a[node]), d,
                              by_node + 2 * node);
    }
    for (; node < size; ++node) {
        by_node[2 * node] = out_of_b[node];
        by_node[2 * node + 1] = into_a[node];
    }
    const Job* const stop = tour.stop.data();
    Cell* const by_position = tour.arcs.data();
    constexpr std::size_t kUnrolled = CutFinder::kPadding;
    for (std::size_t at = 0; at <= into_a.size(); at += kUnrolled) {
        hwy::Prefetch(next.out_of_b.data() + at);
        hwy::Prefetch(next.into_a.data() + at);
        for (std::size_t k = at; k < at + kUnrolled; ++k) {
            std::memcpy(by_position + 2 * k, by_node + 2 * std::ptrdiff_t{stop[k]},
                        2 * sizeof(Cell));
        }
    }
}

int cheapest_cut_in_lanes(const Arcs& arcs, CutFinder::Columns& tour, Leap leap, Leap next) {
    const int lanes = static_cast<int>(hn::Lanes(d));
    const int size = arcs.nodes();
    const int tail = leap.tail;
    const int before_head = leap.b(size);
    const auto rows_of = [&](Leap each) {
        return Rows{arcs.leaving(tour.stop[each.b(size)]), arcs.entering(tour.stop[each.a()])};
    };
    look_up_arcs(rows_of(leap), rows_of(next), tour);
    const auto release_a = hn::Set(d, tour.release[leap.a()]);
    const auto start_b = hn::Set(d, tour.start[before_head]);
    const auto none = hn::Set(d, std::numeric_limits<Cell>::max());
    auto least = none;
    auto chosen = none;
    const auto scan = [&](int first, int last) HWY_ATTR {
        auto cut = hn::Iota(d, first);
        for (int at = first; at < last; at += lanes, cut += hn::Set(d, lanes)) {
            const auto start_u = hn::LoadU(d, &tour.start[at]);
            auto in = none;
            auto out = none;
            hn::LoadInterleaved2(d, &tour.arcs[2 * at + 1], in, out);
            in = hn::Max(in, release_a - start_u);
            out = hn::Max(out, hn::LoadU(d, &tour.release[at + 1]) - start_b);
            const auto removed = hn::LoadU(d, &tour.start[at + 1]) - start_u;
            const auto estimate = hn::IfThenElse(cut < hn::Set(d, last), in + out - removed, none);
            chosen = hn::IfThenElse(estimate < least, cut, chosen);
            least = hn::Min(least, estimate);
        }
    };
    if (tail < before_head) scan(0, tail);
    scan(before_head + 1, tail < before_head ? size : tail);
    const auto best = least == hn::MinOfLanes(d, least);
    return hn::GetLane(hn::MinOfLanes(d, hn::IfThenElse(best, chosen, none)));
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {

HWY_EXPORT(cheapest_cut_in_lanes);

CutFinder::CutFinder(const Tour& tour) : tour_(tour) {
    const int padded = tour.size() + 1 + kPadding;
    columns_.stop.resize(padded);
    columns_.start.resize(padded);
    columns_.release.resize(padded);
    columns_.arcs.resize(2 * padded);
    columns_.arcs_by_node.resize(2 * padded);
}

void CutFinder::follow() {
    narrow_ = tour_.arcs().tabulated() && tour_.makespan() <= Arcs::kLargestCell;
    if (!narrow_) return;
    for (int at = 0; at <= tour_.size(); ++at) {
        columns_.stop[at] = tour_[at];
        columns_.release[at] = static_cast<Arcs::Cell>(tour_.arcs().release(tour_[at]));
    }
    copy_starts(0);
}

void CutFinder::follow(Cuts cuts) {
    if (!narrow_) return;
    cuts.apply_to(&columns_.stop[1]);
    cuts.apply_to(&columns_.release[1]);
    copy_starts(cuts.first + 1);
}

void CutFinder::copy_starts(int first) {
    Arcs::Cell* const start = columns_.start.data();
    const int bottleneck = tour_.bottleneck();
    for (; first < bottleneck; ++first) start[first] = static_cast<Arcs::Cell>(tour_.start(first));
    const Time makespan = tour_.makespan();
    for (const int end = tour_.size(); first <= end; ++first) {
        start[first] = static_cast<Arcs::Cell>(makespan - tour_.remaining(first));
    }
}

int CutFinder::cheapest_cut(Leap leap, Leap next) {
    if (!narrow_) return cheapest_cut_in_wide_times(leap);
    return HWY_DYNAMIC_DISPATCH(cheapest_cut_in_lanes)(tour_.arcs(), columns_, leap, next);
}

int CutFinder::cheapest_cut_in_wide_times(Leap leap) const {
    const auto distance = [&](int from, int to) {
        const Time start = tour_.start(from);
        return tour_.arcs().next_start(tour_[from], start, tour_[to]) - start;
    };
    const int size = tour_.size();
    std::pair best(std::numeric_limits<Time>::max(), 0);
    for (int ahead = leap.places; ahead < size; ++ahead) {
        const int cut = (leap.tail + ahead) % size;
        const Time removed = tour_.start(cut + 1) - tour_.start(cut);
        best = std::min(best,
                        {distance(cut, leap.a()) + distance(leap.b(size), cut + 1) - removed, cut});
    }
    return best.second;
}

}  // namespace flowisle
#endif
