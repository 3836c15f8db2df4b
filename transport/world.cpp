#include <flowisle/transport/world.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/transport/launcher.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <utility>

namespace flowisle {
namespace {

using Report = std::function<void(const std::string&)>;

constexpr double kWatchInterval = 20e-3;
// How long ranks may take to notice a failure, before they are ended by force.
constexpr double kPatience = 10;

// Each rank tells rank 0 how it ended, and rank 0 answers each with the exit status: at once after
// a failure, and otherwise when all have ended.
class ExitCoordinator {
public:
    ExitCoordinator(std::unique_ptr<Link> link, Report report)
        : ranks_(std::move(link), {}), report_(std::move(report)) {}

    void watch() {
        if (now() < next_watch_) return;
        listen();
        if (decided_) throw PeerFailed{};
        next_watch_ = now() + kWatchInterval;
    }

    int conclude(const Ending& ending) {
        ranks_.send(0, 0, pack(ending));
        std::optional<double> failed_at;
        wait_until([&] {
            listen();
            if (decided_ && (ranks_.rank() != 0 || ended_ == ranks_.size())) return true;
            if (!failed_at && (decided_ || !ending.failure.empty())) failed_at = now();
            if (!failed_at || now() < *failed_at + kPatience) return false;
            if (!decided_) report_(ending.failure);
            mpi::abort(decided_ ? status_ : ending.status);
        });
        ranks_.flush();
        return status_;
    }

private:
    void listen() {
        while (const auto message = ranks_.try_receive()) {
            const auto ending = unpack<Ending>(message->bytes);
            ++ended_;
            if (decided_) continue;
            const bool failed = !ending.failure.empty();
            status_ = failed ? ending.status : std::max(status_, ending.status);
            if (failed) report_(ending.failure);
            decided_ = failed || ranks_.rank() != 0 || ended_ == ranks_.size();
            if (!decided_ || ranks_.rank() != 0) continue;
            for (int rank = 1; rank < ranks_.size(); ++rank) {
                ranks_.send(rank, 0, pack(Ending{status_}));
            }
        }
    }

    Communicator ranks_;
    Report report_;
    double next_watch_ = 0;
    int ended_ = 0;
    int status_ = 0;
    bool decided_ = false;
};

// MPI waits without end for the other ranks, and a script may have started this command on only
// some of them.
std::unique_ptr<Link> join_ranks(const Report& report) {
    claim_launch();
    if (launch().direct || mpi::simulated()) return mpi::start();
    std::promise<void> joined;
    [[maybe_unused]] const auto watchdog =
        std::async(std::launch::async, [&, done = joined.get_future()] {
            const auto late = [&](int seconds) {
                return done.wait_for(std::chrono::seconds(seconds)) != std::future_status::ready;
            };
            const char* remedy =
                "if a script starts this command on only some of them, set FLOWISLE_MPI=no";
            if (!late(10 + launch().size / 4)) return;
            report(fmt::format("warning: still waiting for the other ranks; {}", remedy));
            if (!late(110)) return;
            report(fmt::format(
                "the other ranks have not joined; {}. With FLOWISLE_MPI=yes it waits without end",
                remedy));
            std::_Exit(2);
        });
    std::unique_ptr<Link> all = mpi::start();
    joined.set_value();
    return all;
}

int run_together(const std::function<Ending()>& work, const Report& report) {
    std::unique_ptr<Link> all = join_ranks(report);
    ExitCoordinator coordinator(all->split(0), report);
    world() = Communicator(std::move(all), [&] { coordinator.watch(); });
    Ending ending;
    try {
        ending = work();
    } catch (const PeerFailed&) {
        ending = {};
    }
    // A launcher kills the other ranks as soon as one exits with a status that is not 0.
    std::fflush(nullptr);
    const int status = coordinator.conclude(ending);
    world() = Communicator();
    return status;
}

}  // namespace

Communicator& world() {
    static Communicator all;
    return all;
}

int run_on_ranks(const std::function<Ending()>& work, const Report& report) {
    if (!launch().needs_mpi() && !mpi::simulated()) {
        const Ending ending = work();
        if (!ending.failure.empty()) report(ending.failure);
        return ending.status;
    }
    const int status = run_together(work, report);
    mpi::finish();
    return status;
}

}  // namespace flowisle
