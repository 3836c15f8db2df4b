// The best new position of each job of a block, with a vector lane for each job.
//
// An order ends at the makespan of the sequence cut after its last job, so this is the makespan's
// block kernel once for each order. Two cases are its own. A job that lands behind the other order
// no longer delays it, and an order's last job that moves left hands the cut to the one before it.

// Highway includes this once for each instruction set.
#if defined(FLOWISLE_ORDER_MOVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FLOWISLE_ORDER_MOVES_INL
#undef FLOWISLE_ORDER_MOVES_INL
#else
#define FLOWISLE_ORDER_MOVES_INL
#endif

#include <flowisle/problems/makespan/block_pass-inl.hpp>
#include <flowisle/problems/new_orders/order_tables.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {

template <class Lane, class Word>
class OrderMoves : public BlockPass<Lane, Word> {
    using Base = BlockPass<Lane, Word>;
    using Base::all, Base::d, Base::kTile, Base::rows, Base::spread;
    using typename Base::Rows, typename Base::Vec;
    using Order = typename OrderTables<Word>::Order;

public:
    using Base::kLanes;

    /// Each job's best move. No end of the old jobs is given as earlier than the due date.
    struct Best {
        Lane old_end[kLanes], new_end[kLanes], position[kLanes];
    };

    OrderMoves(const OrderTables<Word>& tables, int jobs, Lane due)
        : Base(tables.whole().machines()),
          tables_(tables),
          due_(due),
          old_ends_(rows(jobs + 2 * kTile)),
          new_ends_(rows(jobs + 2 * kTile)) {}

    /// Scans the jobs at `block`, at most kLanes of them. The tables must reach both of its cuts.
    void scan(Jobs sequence, Range block, Best& best) {
        const HeadsAndTails<Word>& whole = tables_.whole();
        this->load(whole, block);
        Lane* old_ends = old_ends_.get() + kTile * kLanes;
        Lane* new_ends = new_ends_.get() + kTile * kLanes;
        price(tables_.old_order(), sequence, block, old_ends);
        price(tables_.new_order(), sequence, block, new_ends);

        const Vec never = all(std::numeric_limits<Lane>::max());
        Vec old_end = never, new_end = never, position = hn::Zero(d);
        for (int row = 0; row < whole.length(); ++row)
            old_end = hn::Min(old_end, at(old_ends, row));
        old_end = hn::Max(old_end, all(due_));
        for (int row = 0; row < whole.length(); ++row) {
            const Vec end = hn::IfThenElse(old_end < at(old_ends, row), never, at(new_ends, row));
            position = hn::IfThenElse(end < new_end, all(row), position);
            new_end = hn::Min(new_end, end);
        }
        hn::StoreU(old_end, d, best.old_end);
        hn::StoreU(new_end, d, best.new_end);
        hn::StoreU(position, d, best.position);
    }

private:
    // One order's passes. A lane leaves out the rows from `gap` to `source`.
    struct Sweep {
        const Order& order;
        Lane* ends;
        Vec source, gap;
        // When the order ends if the lane's job comes after it.
        Vec undelayed;
    };

    static HWY_INLINE Vec at(const Lane* rows, std::ptrdiff_t row) {
        return hn::Load(d, rows + row * kLanes);
    }

    // Writes when the order ends, by the position that each lane's job moves to.
    void price(const Order& order, Jobs sequence, Range block, Lane* ends) {
        const int length = count_of(sequence);
        const bool ends_earlier = order.last < block.first;
        const bool ends_here = !ends_earlier && order.last < block.last;
        const Vec source = hn::Iota(d, static_cast<Lane>(block.first));
        Sweep sweep{order, ends, source,
                    hn::IfThenElse(source == all(order.last), all(order.last_but_one + 1), source),
                    ends_earlier ? spread(tables_.end_of(order)) : hn::Zero(d)};

        this->start_from(tables_.whole(), order.tails(block.last));
        const int first_gap = std::min(block.first, ends_here ? order.last_but_one + 1 : length);
        int row = std::min(block.last - 1, order.last);
        for (; row >= first_gap; row -= kTile) price_tile<-1, true>(row, sweep);
        for (; row >= 0; row -= kTile) price_tile<-1, false>(row, sweep);

        sweep.gap = source;
        if (!ends_earlier) {
            this->start_from(tables_.whole(), tables_.whole().heads(block.first));
            for (row = block.first; row < block.last; row += kTile)
                price_tile<+1, true>(row, sweep);
            for (; row < length; row += kTile) price_tile<+1, false>(row, sweep);
        }

        Lane members[kLanes] = {};
        for (int lane = 0; lane < block.size(); ++lane) {
            members[lane] = tables_.belongs(sequence[block.first + lane], order) ? 1 : 0;
        }
        const auto foreign = hn::LoadU(d, members) == hn::Zero(d);
        for (row = std::max(0, order.last); row < length; ++row) {
            const auto behind = row == order.last ? hn::And(foreign, source < all(row)) : foreign;
            hn::Store(hn::IfThenElse(behind, sweep.undelayed, at(ends, row)), d,
                      ends + row * kLanes);
        }
    }

    template <int kStep, bool kGaps>
    HWY_INLINE void price_tile(int row, Sweep& sweep) {
        const HeadsAndTails<Word>& whole = tables_.whole();
        const Word* rest = kStep > 0 ? sweep.order.tails(row + 1) : whole.heads(row);
        const auto tile =
            this->template pass<kStep, kGaps>(whole, row, rest, sweep.gap, sweep.source);
        for (int k = 0; k < kTile; ++k) {
            const int here = row + kStep * k;
            Vec end = tile.path[k];
            if (kStep > 0 && here == sweep.order.last) sweep.undelayed = tile.passed[k];
            if (kStep > 0 && kGaps)
                end = hn::IfThenElse(all(here) < sweep.source, at(sweep.ends, here), end);
            hn::Store(end, d, sweep.ends + here * kLanes);
        }
    }

    const OrderTables<Word>& tables_;
    Lane due_;
    // Indexed [position][lane], with room for a pass to overshoot at both ends.
    Rows old_ends_;
    Rows new_ends_;
};

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
