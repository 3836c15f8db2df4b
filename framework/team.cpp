#include <flowisle/framework/team.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/cpus.hpp>

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <exception>
#include <fstream>
#include <limits>
#include <sstream>
#include <utility>
#include <vector>

namespace flowisle {
namespace {

// A thread that has lost its CPU is away for a time slice, which is longer than this.
constexpr double kStall = 0.5e-3;

// How long this process's CPUs have idled since the boot, together; NaN if the system does not say.
double idle_seconds() {
    const std::vector<int> cpus = allowed_cpus();
    std::ifstream table("/proc/stat");
    double ticks = 0;
    for (std::string line; std::getline(table, line) && line.starts_with("cpu");) {
        std::istringstream fields(line.substr(3));
        std::array<double, 4> user_nice_system_idle{};
        int cpu = -1;
        if (line[3] != ' ') fields >> cpu;
        for (double& field : user_nice_system_idle) fields >> field;
        if (std::ranges::count(cpus, cpu) > 0) ticks += user_nice_system_idle[3];
    }
    return ticks > 0 ? ticks / static_cast<double>(sysconf(_SC_CLK_TCK)) : std::nan("");
}

// Of the teams that one thread starts. It halves them while more than a fifth of their time goes to
// calls that one thread would have finished sooner, and tries again at growing intervals, or
// after the longest of them while no CPU is idle.
class Contention {
public:
    int limit(int threads) {
        if (limit_ != kNoLimit && now() >= until_) {
            const double before = std::exchange(idle_, idle_seconds());
            if (idle_ - before < pause_ / 3 && now() < since_ + kLongestPause) {
                until_ = now() + pause_;
            } else {
                limit_ = kNoLimit;
            }
        }
        return std::min(threads, limit_);
    }

    void observe(int members, double seconds, bool stalled) {
        debt_ = std::max(0.0, debt_ + (stalled ? seconds : -seconds / 4));
        stalls_ = debt_ > 0 ? stalls_ + (stalled ? 1 : 0) : 0;
        if (debt_ < kMostDebt || stalls_ < 2) return;
        const double time = now();
        pause_ = time < until_ + pause_ ? std::min(4 * pause_, kLongestPause) : kShortestPause;
        until_ = time + pause_;
        since_ = time;
        idle_ = idle_seconds();
        limit_ = members / 2;
        debt_ = 0;
    }

private:
    static constexpr int kNoLimit = std::numeric_limits<int>::max();
    static constexpr double kMostDebt = 6e-3;
    static constexpr double kShortestPause = 0.1;
    static constexpr double kLongestPause = 3.2;

    int limit_ = kNoLimit;
    int stalls_ = 0;
    double debt_ = 0;
    double pause_ = kShortestPause;
    double since_ = 0;
    double until_ = 0;
    double idle_ = 0;
};

thread_local Contention contention;

}  // namespace

int usable_threads(int threads) { return threads > 1 ? contention.limit(threads) : 1; }

void run_team(int members, const std::function<void(int)>& work) {
    if (members <= 1) {
        work(0);
        return;
    }
    struct Report {
        std::exception_ptr error;
        double seconds = 0;
    };
    std::vector<Report> reports(members);
    const double start = now();
#pragma omp parallel num_threads(members)
    for (int member = omp_get_thread_num(); member < members; member += omp_get_num_threads()) {
        undo_openmp_binding();
        const double began = now();
        try {
            work(member);
        } catch (...) {
            reports[member].error = std::current_exception();
        }
        // Short times count as none, which keeps the members off each other's cache lines.
        if (const double taken = now() - began; taken > kStall / 16)
            reports[member].seconds = taken;
    }
    const double seconds = now() - start;
    for (const Report& report : reports) {
        if (report.error) std::rethrow_exception(report.error);
    }
    // The median member shows what the work takes when nothing interrupts it.
    const auto median = reports.begin() + (members - 1) / 2;
    std::nth_element(reports.begin(), median, reports.end(),
                     [](const Report& a, const Report& b) { return a.seconds < b.seconds; });
    contention.observe(members, seconds, seconds > members * median->seconds + kStall);
}

void run_tasks(int count, int threads, const std::function<void(int, int)>& task) {
    std::atomic<int> next{0};
    run_team(usable_threads(std::min(count, threads)), [&](int member) {
        for (int index = next++; index < count; index = next++) task(index, member);
    });
}

}  // namespace flowisle
