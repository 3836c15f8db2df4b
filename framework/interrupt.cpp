#include <flowisle/framework/interrupt.hpp>

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace flowisle {
namespace {

std::atomic<bool> requested{false};
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler sets it");

}  // namespace

void catch_stop_signals() {
    struct sigaction action{};
    action.sa_handler = [](int) { requested = true; };
    action.sa_flags = SA_RESTART;
    for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
}

void request_stop(bool stop) { requested = stop; }
bool stop_requested() { return requested.load(std::memory_order_relaxed); }

}  // namespace flowisle
