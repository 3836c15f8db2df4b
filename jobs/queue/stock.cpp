#include <flowisle/jobs/queue/stock.hpp>

#include <flowisle/framework/interrupt.hpp>

#include <algorithm>
#include <utility>

namespace flowisle::queue {
namespace {

// Short trials come in batches that outlast the round trip to rank 0 many times over.
constexpr double kStockSeconds = 0.02;
constexpr double kLargestBatch = 1024;

}  // namespace

std::optional<Ticket> Stock::pop() {
    if (tickets_.empty() || stop_requested()) return std::nullopt;
    const Ticket ticket = tickets_.front();
    tickets_.pop_front();
    ++running_;
    return ticket;
}

bool Stock::is_closed() const { return stop_requested() || (exhausted_ && tickets_.empty()); }

std::optional<Ticket> Stock::try_take() {
    const std::lock_guard lock(mutex_);
    return pop();
}

std::optional<Ticket> Stock::take() {
    std::unique_lock lock(mutex_);
    // A signal handler cannot wake a waiting thread, hence the timeout.
    while (tickets_.empty() && !is_closed()) stocked_.wait_for(lock, std::chrono::milliseconds(20));
    return pop();
}

void Stock::give_back(std::optional<Outcome> outcome, double seconds) {
    const std::lock_guard lock(mutex_);
    --running_;
    usual_seconds_ = 0.75 * usual_seconds_.value_or(seconds) + 0.25 * seconds;
    if (outcome) outcomes_.push_back(std::move(*outcome));
}

bool Stock::closed() const {
    const std::lock_guard lock(mutex_);
    return is_closed();
}

bool Stock::finished() const {
    const std::lock_guard lock(mutex_);
    return is_closed() && running_ == 0 && (!open_ || stop_requested());
}

Request Stock::next_request() {
    const std::lock_guard lock(mutex_);
    if (open_ || exhausted_ || stop_requested()) return {};
    const double batch = kStockSeconds / std::max(usual_seconds_.value_or(1), 1e-9);
    const int wanted = slots_ * static_cast<int>(std::clamp(batch, 1.0, kLargestBatch));
    const int spare = count_of(tickets_) - (slots_ - running_);
    if (spare >= 0 && (refused_ahead_ || 2 * spare >= wanted)) return {};
    open_ = Request{lane_, std::max(0, -spare), wanted - std::max(0, spare), slots_};
    return *open_;
}

bool Stock::awaits_grant() const {
    const std::lock_guard lock(mutex_);
    return open_.has_value();
}

void Stock::add(const Grant& grant) {
    {
        const std::lock_guard lock(mutex_);
        refused_ahead_ = count_of(grant.tickets) <= open_->needed;
        open_.reset();
        tickets_.insert(tickets_.end(), grant.tickets.begin(), grant.tickets.end());
        exhausted_ = grant.exhausted;
    }
    stocked_.notify_all();
}

std::vector<Outcome> Stock::take_outcomes() {
    const std::lock_guard lock(mutex_);
    return std::exchange(outcomes_, {});
}

}  // namespace flowisle::queue
