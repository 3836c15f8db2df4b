#include <flowisle/framework/clock.hpp>

#include <chrono>
#include <ctime>
#include <thread>

namespace flowisle {
namespace {

double read_clock(clockid_t which) {
    timespec time{};
    clock_gettime(which, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

Clock current_clock{
    [] { return read_clock(CLOCK_MONOTONIC); },
    [](double seconds) { std::this_thread::sleep_for(std::chrono::duration<double>(seconds)); }};

}  // namespace

void use_clock(Clock clock) { current_clock = clock; }
double now() { return current_clock.now(); }
void pause_for(double seconds) { current_clock.pause(seconds); }
double thread_cpu_seconds() { return read_clock(CLOCK_THREAD_CPUTIME_ID); }
double process_cpu_seconds() { return read_clock(CLOCK_PROCESS_CPUTIME_ID); }

}  // namespace flowisle
