#include <flowisle/jobs/queue/dispatcher.hpp>

#include <flowisle/framework/interrupt.hpp>

#include <algorithm>
#include <utility>

namespace flowisle::queue {
namespace {

// Beyond one trial, a slot's stock is expected to last no longer than this.
constexpr double kLongestStock = 0.05;
// Nor is a stock more than this share of what falls to its taker of all that is left.
constexpr double kStockShare = 0.25;

}  // namespace

Backlog::Backlog(const Tickets& tickets, int takers) : tickets_(tickets), takers_(takers) {
    for (const Ticket& ticket : tickets) seconds_left_ += ticket.seconds;
}

Grant Backlog::grant(const Request& request) {
    Grant grant;
    const auto hand_out = [&] {
        seconds_left_ -= tickets_[next_].seconds;
        grant.tickets.push_back(tickets_[next_++]);
    };
    // A few last trials are spread over the ranks, and not given to the first that has room.
    const std::size_t fair = (tickets_.size() - next_ + takers_ - 1) / takers_;
    while (grant.tickets.size() < std::min<std::size_t>(request.needed, fair)) hand_out();

    const double allowance = kStockShare * seconds_left_ / takers_ / request.slots;
    double stock = 0;
    for (int count = 0; count < request.ahead && next_ < tickets_.size(); ++count) {
        const double seconds = tickets_[next_].seconds;
        stock += seconds / request.slots;
        if (std::max(seconds, stock) > allowance) break;
        if (count >= request.slots && stock > kLongestStock) break;
        hand_out();
    }
    grant.exhausted = next_ == tickets_.size();
    return grant;
}

Dispatcher::Dispatcher(Communicator& ranks, const Work& work)
    : ranks_(ranks), work_(work), working_(ranks.size()) {
    for (std::size_t lane = 0; lane < work.lanes.size(); ++lane) {
        backlogs_.emplace_back(work.tickets[lane],
                               std::max(1, ranks.size() / work.lanes[lane].ranks));
    }
}

void Dispatcher::serve() {
    while (const auto message = ranks_.try_receive(kAnyRank, kReportTag)) {
        auto report = unpack<Report>(message->bytes);
        if (report.stopping) request_stop();
        if (report.last) --working_;
        if (report.request.any()) {
            const Grant grant = backlogs_[report.request.lane].grant(report.request);
            ranks_.send(message->source, kGrantTag, pack(grant));
        }
        for (Outcome& outcome : report.outcomes) work_.keep(outcome);
    }
    if (stop_requested() && !std::exchange(stopped_, true)) {
        for (int rank = 1; rank < ranks_.size(); ++rank) ranks_.send(rank, kStopTag);
    }
    if (work_.tick) work_.tick();
}

bool Dispatcher::dismiss_if_done() {
    if (working_ > 0) return false;
    for (int rank = 1; rank < ranks_.size(); ++rank) ranks_.send(rank, kDismissTag);
    return true;
}

}  // namespace flowisle::queue
