#include <flowisle/problems/no_wait/assignment.hpp>

#include <algorithm>
#include <limits>
#include <utility>

namespace flowisle {
namespace {

constexpr Time kNone = std::numeric_limits<Time>::max();
constexpr Time kShrink = 6;
constexpr int kArcsBetweenPolls = 16'384;

class Auction {
public:
    // A round with step 1 ends within `nodes` of the optimum, which at this scale is exact.
    Auction(const Arcs& arcs, std::span<const Time> first_arcs)
        : arcs_(arcs),
          first_arcs_(first_arcs),
          result_{.scale = arcs.nodes() + 1, .price = std::vector<Time>(arcs.nodes())} {}

    Assignment run(const std::function<bool()>& stop) && {
        Time longest = 1;
        for (Job job = 0; job < arcs_.depot(); ++job) {
            longest = std::max(longest, arcs_(job, arcs_.depot()));
            longest = std::max(longest, arcs_(job, (job + 1) % arcs_.depot()));
        }
        for (Time step = longest * result_.scale; step > 1;) {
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
            const Time asked = row(to) * scale + result_.price[to];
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
    bool round(Time step, const std::function<bool()>& stop) {
        const int poll_every = arcs_.tabulated() ? 1 + kArcsBetweenPolls / arcs_.nodes() : 1;
        Sequence owner(arcs_.nodes(), -1);
        Sequence bidders = identity_sequence(arcs_.nodes());
        for (std::int64_t bids = 1; !bidders.empty(); ++bids) {
            if (bids % poll_every == 0 && stop()) return false;
            const Job bidder = bidders.back();
            bidders.pop_back();
            const Bid bid = bid_of(bidder);
            result_.price[bid.head] += bid.runner_up - bid.cheapest + step;
            const Job outbid = std::exchange(owner[bid.head], bidder);
            if (outbid >= 0) bidders.push_back(outbid);
        }
        result_.successor.resize(arcs_.nodes());
        for (Job node = 0; node < arcs_.nodes(); ++node) result_.successor[owner[node]] = node;
        // Only differences matter, and prices that kept rising could overflow.
        const Time least = *std::min_element(result_.price.begin(), result_.price.end());
        for (Time& price : result_.price) price -= least;
        return true;
    }

    const Arcs& arcs_;
    std::span<const Time> first_arcs_;
    Assignment result_;
};

}  // namespace

Assignment solve_assignment(const Arcs& arcs, std::span<const Time> first_arcs,
                            const std::function<bool()>& stop) {
    return Auction(arcs, first_arcs).run(stop);
}

}  // namespace flowisle
