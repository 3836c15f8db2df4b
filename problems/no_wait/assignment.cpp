#include <flowisle/problems/no_wait/assignment.hpp>

#include <algorithm>
#include <limits>
#include <utility>

namespace flowisle {
namespace {

constexpr Time kNone = std::numeric_limits<Time>::max();
constexpr Time kShrink = 6;
constexpr int kWorkBetweenPolls = 16'384;

class Auction {
public:
    // A round with step 1 ends within `nodes` of the optimum, which at this scale is exact.
    Auction(const Arcs& arcs, std::span<const Time> first_arcs)
        : arcs_(arcs),
          first_arcs_(first_arcs),
          price_(arcs.nodes()),
          result_{.scale = arcs.nodes() + 1, .price = price_} {}

    Assignment run(const StopAuction& stop) && {
        // Steps that began far below the longest arc could drag out a war over a few cheap ones.
        for (Time step = (1 + arcs_.longest()) * result_.scale; step > 1;) {
            step = std::max<Time>(1, step / kShrink);
            if (!round(step, stop)) return std::move(result_);
        }
        result_.optimum = 0;
        for (Job node = 0; node < arcs_.nodes(); ++node) {
            *result_.optimum += cost(node, result_.successor[node]);
        }
        return std::move(result_);
    }

private:
    struct Bid {
        Job head = 0;
        Time cheapest = kNone;
        Time runner_up = kNone;
    };

    Time cost(Job from, Job to) const {
        return from == arcs_.depot() ? first_arcs_[to] : arcs_(from, to);
    }

    template <class Row>
    Bid choose(Job from, const Row& row) const {
        const Time scale = result_.scale;
        Bid bid;
        for (Job to = 0; to < arcs_.nodes(); ++to) {
            if (to == from) continue;
            const Time asked = row(to) * scale + price_[to];
            if (asked >= bid.runner_up) [[likely]] {
                continue;
            }
            bid.runner_up = std::max(asked, bid.cheapest);
            if (asked < bid.cheapest) bid = {to, asked, bid.runner_up};
        }
        if (bid.runner_up == kNone) bid.runner_up = bid.cheapest;
        return bid;
    }

    Bid bid_of(Job from) const {
        if (from == arcs_.depot() || !arcs_.tabulated()) {
            return choose(from, [&](Job to) { return cost(from, to); });
        }
        return choose(from, [row = arcs_.leaving(from)](Job to) { return row[to]; });
    }

    // Each node without a successor outbids the owner of its cheapest, by at least `step`.
    bool round(Time step, const StopAuction& stop) {
        const std::int64_t bid_work = std::int64_t{arcs_.nodes()} * arcs_.work_per_arc();
        Sequence owner(arcs_.nodes(), -1);
        Sequence bidders = identity_sequence(arcs_.nodes());
        while (!bidders.empty()) {
            work_ += bid_work;
            if (stop && work_ % kWorkBetweenPolls < bid_work && stop(work_)) return false;
            const Job bidder = bidders.back();
            bidders.pop_back();
            const Bid bid = bid_of(bidder);
            price_[bid.head] += bid.runner_up - bid.cheapest + step;
            const Job outbid = std::exchange(owner[bid.head], bidder);
            if (outbid >= 0) bidders.push_back(outbid);
        }
        result_.successor.resize(arcs_.nodes());
        for (Job node = 0; node < arcs_.nodes(); ++node) result_.successor[owner[node]] = node;
        // Only differences matter, and prices that kept rising could overflow.
        const Time least = *std::ranges::min_element(price_);
        for (Time& price : price_) price -= least;
        result_.price = price_;
        return true;
    }

    const Arcs& arcs_;
    std::span<const Time> first_arcs_;
    std::vector<Time> price_;
    std::int64_t work_ = 0;
    Assignment result_;
};

}  // namespace

Assignment solve_assignment(const Arcs& arcs, std::span<const Time> first_arcs,
                            const StopAuction& stop) {
    return Auction(arcs, first_arcs).run(stop);
}

}  // namespace flowisle
