// Taillard's tables for two orders in one sequence. The jobs after an order's last one cannot delay
// it, so each order has tails of its own that are cut there.
#pragma once

#include <flowisle/problems/makespan/heads_and_tails.hpp>
#include <flowisle/problems/new_orders/new_orders.hpp>

namespace flowisle {

template <class Word>
class OrderTables {
public:
    /// The old jobs, or the new ones.
    struct Order {
        bool old;
        /// Of the sequence up to the order's last job.
        HeadsAndTails<Word> tables;
        /// Where its last job stands, and the one before that; -1 if there is none.
        int last = -1;
        int last_but_one = -1;

        /// Zero from the last job's end on, for as many cuts as the tables are padded.
        const Word* tails(int cut) const { return tables.tails(std::min(cut, last + 1)); }
    };

    /// Every time is held multiplied by `unit`.
    OrderTables(const NewOrders& problem, Word unit)
        : problem_(problem),
          old_{true, {problem.instance(), unit}},
          new_{false, {problem.instance(), unit}} {}

    /// Makes `sequence` the one that the tables describe, and says whether it differs.
    bool follow(Jobs sequence) {
        const bool old_differs = follow(old_, sequence);
        return follow(new_, sequence) || old_differs;
    }

    /// Computes the heads of the cuts up to `last_head`, and the tails of those from `first_tail`.
    void reach(int last_head, int first_tail) {
        old_.tables.reach(old_.last > new_.last ? last_head : 0, first_tail);
        new_.tables.reach(old_.last > new_.last ? 0 : last_head, first_tail);
    }

    const Order& old_order() const { return old_; }
    const Order& new_order() const { return new_; }
    bool belongs(Job job, const Order& order) const { return problem_.is_old(job) == order.old; }

    /// The tables of the whole sequence, which alone have heads.
    const HeadsAndTails<Word>& whole() const {
        return (old_.last > new_.last ? old_ : new_).tables;
    }

    /// When the order ends. The heads must reach past its last job.
    Word end_of(const Order& order) const {
        return whole().heads(order.last + 1)[(whole().machines() - 1) * whole().stride()];
    }

private:
    bool follow(Order& order, Jobs sequence) {
        const auto last_before = [&](int position) {
            while (position > 0 && !belongs(sequence[position - 1], order)) --position;
            return std::max(position - 1, -1);
        };
        order.last = last_before(count_of(sequence));
        order.last_but_one = last_before(order.last);
        return order.tables.follow(sequence.first(order.last + 1));
    }

    const NewOrders& problem_;
    Order old_;
    Order new_;
};

}  // namespace flowisle
