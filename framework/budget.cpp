#include <flowisle/framework/budget.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/interrupt.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

constexpr double kPollInterval = 1e-3;

}  // namespace

Deadline::Deadline(std::optional<double> seconds, Poll on_poll) : on_poll_(std::move(on_poll)) {
    if (seconds) end_ = now() + *seconds;
}

bool Deadline::expired() {
    if (expired_) return true;
    interrupted_ = stop_requested();
    if (end_ || on_poll_) {
        const double time = now();
        if (on_poll_ && time >= next_poll_) {
            next_poll_ = time + kPollInterval;
            interrupted_ = on_poll_() || interrupted_;
        }
        expired_ = end_ && time >= *end_;
    }
    return expired_ = expired_ || interrupted_;
}

std::optional<double> Deadline::seconds_left() const {
    if (!end_) return std::nullopt;
    return std::max(0.0, *end_ - now());
}

Deadline Deadline::for_worker() const {
    Deadline copy = *this;
    copy.on_poll_ = nullptr;
    return copy;
}

}  // namespace flowisle
