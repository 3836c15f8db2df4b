#include <flowisle/framework/budget.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/interrupt.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

constexpr double kErrandInterval = 1e-3;

}  // namespace

Deadline::Deadline(std::optional<double> seconds, Errand errand) : errand_(std::move(errand)) {
    if (seconds) end_ = now() + *seconds;
}

bool Deadline::expired() {
    if (expired_) return true;
    interrupted_ = stop_requested();
    if (end_ || errand_) {
        const double time = now();
        if (errand_ && time >= next_errand_) {
            next_errand_ = time + kErrandInterval;
            interrupted_ = errand_() || interrupted_;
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
    copy.errand_ = nullptr;
    return copy;
}

}  // namespace flowisle
