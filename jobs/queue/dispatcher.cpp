#include <flowisle/jobs/queue/dispatcher.hpp>

#include <flowisle/framework/interrupt.hpp>

#include <algorithm>
#include <utility>

namespace flowisle::queue {
namespace {

// Beyond one trial, a slot's reserve is expected to last no longer than this.
constexpr double kLongestReserve = 0.05;
// Nor is a reserve more than this share of what falls to its taker of all that is left.
constexpr double kReserveShare = 0.25;

}  // namespace

Backlog::Backlog(const PendingTrials& pending, int takers) : pending_(pending), takers_(takers) {
    for (const PendingTrial& trial : pending) seconds_left_ += trial.seconds;
}

Assignment Backlog::assign(const Request& request) {
    Assignment assignment;
    const auto hand_out = [&] {
        seconds_left_ -= pending_[next_].seconds;
        assignment.pending.push_back(pending_[next_++]);
    };
    // A few last trials are spread over the ranks, and not given to the first that has room.
    const std::size_t fair = (pending_.size() - next_ + takers_ - 1) / takers_;
    while (assignment.pending.size() < std::min<std::size_t>(request.needed, fair)) hand_out();

    const double allowance = kReserveShare * seconds_left_ / takers_ / request.slots;
    double reserve = 0;
    for (int count = 0; count < request.ahead && next_ < pending_.size(); ++count) {
        const double seconds = pending_[next_].seconds;
        reserve += seconds / request.slots;
        if (std::max(seconds, reserve) > allowance) break;
        if (count >= request.slots && reserve > kLongestReserve) break;
        hand_out();
    }
    assignment.exhausted = next_ == pending_.size();
    return assignment;
}

Dispatcher::Dispatcher(Communicator& ranks, const Work& work)
    : ranks_(ranks), work_(work), working_(ranks.size()) {
    for (std::size_t resource_class = 0; resource_class < work.classes.size(); ++resource_class) {
        backlogs_.emplace_back(work.pending[resource_class],
                               std::max(1, ranks.size() / work.classes[resource_class].ranks));
    }
}

void Dispatcher::serve() {
    while (const auto message = ranks_.try_receive(kAnyRank, kReportTag)) {
        auto report = unpack<Report>(message->bytes);
        if (report.stopping) request_stop();
        if (report.last) --working_;
        if (report.request.any()) {
            const Assignment assignment =
                backlogs_[report.request.resource_class].assign(report.request);
            ranks_.send(message->source, kAssignmentTag, pack(assignment));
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
