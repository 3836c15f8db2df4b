#include <flowisle/jobs/queue/local_queue.hpp>

#include <algorithm>
#include <utility>

namespace flowisle::queue {
namespace {

// Short trials come in batches that outlast the round trip to rank 0 many times over.
constexpr double kReserveSeconds = 0.02;
constexpr double kLargestBatch = 1024;

}  // namespace

std::optional<PendingTrial> LocalQueue::pop() {
    if (pending_.empty() || stopped()) return std::nullopt;
    const PendingTrial trial = pending_.front();
    pending_.pop_front();
    ++running_;
    return trial;
}

bool LocalQueue::is_closed() const { return stopped() || (exhausted_ && pending_.empty()); }

std::optional<PendingTrial> LocalQueue::try_take() {
    const std::lock_guard lock(mutex_);
    return pop();
}

std::optional<PendingTrial> LocalQueue::take() {
    std::unique_lock lock(mutex_);
    // A signal handler cannot wake a waiting thread, hence the timeout.
    while (pending_.empty() && !is_closed()) filled_.wait_for(lock, std::chrono::milliseconds(20));
    return pop();
}

void LocalQueue::give_back(std::optional<Outcome> outcome, double seconds) {
    const std::lock_guard lock(mutex_);
    --running_;
    usual_seconds_ = 0.75 * usual_seconds_.value_or(seconds) + 0.25 * seconds;
    if (outcome) outcomes_.push_back(std::move(*outcome));
}

bool LocalQueue::closed() const {
    const std::lock_guard lock(mutex_);
    return is_closed();
}

bool LocalQueue::finished() const {
    const std::lock_guard lock(mutex_);
    return is_closed() && running_ == 0 && (!open_ || stopped());
}

Request LocalQueue::next_request() {
    const std::lock_guard lock(mutex_);
    if (open_ || exhausted_ || stopped()) return {};
    const double batch = kReserveSeconds / std::max(usual_seconds_.value_or(1), 1e-9);
    const int wanted = slots_ * static_cast<int>(std::clamp(batch, 1.0, kLargestBatch));
    const int spare = count_of(pending_) - (slots_ - running_);
    if (spare >= 0 && (refused_ahead_ || 2 * spare >= wanted)) return {};
    open_ = Request{class_, std::max(0, -spare), wanted - std::max(0, spare), slots_};
    return *open_;
}

bool LocalQueue::awaits_assignment() const {
    const std::lock_guard lock(mutex_);
    return open_.has_value();
}

void LocalQueue::add(const Assignment& assignment) {
    {
        const std::lock_guard lock(mutex_);
        refused_ahead_ = count_of(assignment.pending) <= open_->needed;
        open_.reset();
        pending_.insert(pending_.end(), assignment.pending.begin(), assignment.pending.end());
        exhausted_ = assignment.exhausted;
    }
    filled_.notify_all();
}

std::vector<Outcome> LocalQueue::take_outcomes() {
    const std::lock_guard lock(mutex_);
    return std::exchange(outcomes_, {});
}

}  // namespace flowisle::queue
