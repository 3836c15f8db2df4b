#include <flowisle/transport/world.hpp>

#include <flowisle/framework/clock.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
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

int run_together(const std::function<Ending()>& work, const Report& report) {
    std::unique_ptr<Link> all = mpi::start();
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

std::optional<int> launched_rank() {
    for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
        if (const char* rank = std::getenv(name)) {
            return static_cast<int>(std::strtol(rank, nullptr, 10));
        }
    }
    return std::nullopt;
}

Communicator& world() {
    static Communicator all;
    return all;
}

int run_on_ranks(const std::function<Ending()>& work, const Report& report) {
    if (!launched_rank() && !mpi::simulated()) {
        const Ending ending = work();
        if (!ending.failure.empty()) report(ending.failure);
        return ending.status;
    }
    const int status = run_together(work, report);
    mpi::finish();
    return status;
}

}  // namespace flowisle
