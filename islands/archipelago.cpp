#include <flowisle/islands/archipelago.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/interrupt.hpp>
#include <flowisle/framework/team.hpp>
#include <flowisle/islands/crew.hpp>
#include <flowisle/islands/ferry.hpp>
#include <flowisle/islands/outcome.hpp>

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

namespace flowisle {
namespace {

using namespace islands;
using Spell = TimeSheet::Spell;

constexpr double kErrandInterval = 0.5e-3;

// Ends a crew's wait for a rank that has failed.
struct Abandoned {};

double common_start(const Archipelago& plan, Communicator& ranks) {
    ranks.barrier([&] {
        if (plan.errand) plan.errand();
    });
    return now();
}

// One rank's part in an archipelago. Its workers take turns on its islands, and worker 0, which is
// the calling thread, also deals with the other ranks.
class Host {
public:
    Host(const Archipelago& plan, Communicator& ranks)
        : plan_(plan),
          ranks_(ranks),
          placement_{plan.islands, ranks.size()},
          voyage_(plan, common_start(plan, ranks)),
          harbour_(voyage_, placement_, ranks.rank()),
          ferry_(harbour_, ranks),
          sheets_(std::clamp(count_of(harbour_.berths()), 1, plan.threads),
                  TimeSheet(voyage_.start)) {}

    ArchipelagoResult run() {
        const auto cpu_seconds = plan_.threads == 1 ? thread_cpu_seconds : process_cpu_seconds;
        const double cpu_before = cpu_seconds();
        const std::int64_t sent_before = ranks_.messages_sent();
        const bool crewed = plan_.spread && ranks_.size() > plan_.islands;
        guarded([&] { crewed ? work_in_crew() : work_in_team(nullptr); });

        const Meanwhile waiting = [&] { run_errand(); };
        const Verdict verdict = ferry_.conclude([&] { poll(); }, waiting);
        if (error_) std::rethrow_exception(error_);
        if (verdict.bad_input) throw InputError(verdict.failure);
        if (!verdict.failure.empty()) throw std::runtime_error(verdict.failure);

        TrialRecord own;
        own.seconds = now() - voyage_.start;
        own.cpu_seconds = cpu_seconds() - cpu_before;
        own.ranks = {times(own.seconds, ranks_.messages_sent() - sent_before + crew_messages_)};
        return gather_outcome(voyage_, verdict, harbour_.berths(), std::move(own), ranks_, waiting);
    }

private:
    void work_in_crew() {
        const int island = placement_.island_helped_by(ranks_.rank());
        Crew crew(ranks_.split(island, [&] { run_errand(); }), plan_.threads, sheets_[0], [&] {
            poll();
            if (voyage_.halted && !harbour_.verdict().failure.empty()) throw Abandoned{};
        });
        if (crew.leads()) {
            work_in_team(&crew);
            crew.dismiss();
        } else {
            crew.follow(*make_search(island, &crew), [&] {
                poll_aside();
                return voyage_.halted.load();
            });
        }
        crew_messages_ = crew.messages_sent();
    }

    void work_in_team(Crew* crew) {
        run_team(count_of(sheets_), [&](int worker) {
            try {
                work(worker, crew);
            } catch (...) {
                voyage_.halted = true;
                throw;
            }
        });
    }

    void work(int worker, Crew* crew) {
        while (true) {
            std::optional<Turn> turn;
            wait_until([&] {
                turn = harbour_.next_turn();
                if (!turn && worker == 0) poll();
                return turn || harbour_.closed();
            });
            if (!turn) return;
            const Spell searching(sheets_[worker], Activity::search);
            const double began = now();
            Berth& berth = *turn->berth;
            berth.worker = worker;
            if (!berth.island) launch(berth, crew);
            berth.island->admit(turn->mail);
            std::optional<Batch> batch = berth.island->advance();
            harbour_.end_turn(berth, std::move(batch), now() - began);
            if (worker == 0) poll_aside();
        }
    }

    std::unique_ptr<Search> make_search(int island, Executor* executor) const {
        const int threads = sheets_.size() == 1 ? plan_.threads : 1;
        return plan_.make(island,
                          {plan_.problem, derive_seed(plan_.seed, island), threads, executor});
    }

    void launch(Berth& berth, Crew* crew) {
        std::unique_ptr<Search> search = make_search(berth.number, crew);
        if (crew != nullptr) search = crew->lead(std::move(search));
        std::function<void()> errand = [this, &berth] {
            if (berth.worker == 0) poll_aside();
        };
        // A search that has nobody to attend to is spared the reading of the clock.
        if (plan_.islands == 1 && ranks_.size() == 1 && !plan_.errand && !plan_.watch) errand = {};
        berth.island = std::make_unique<Island>(voyage_, berth.number, std::move(search), errand);
    }

    // From within a search, through whose threads no exception may pass.
    void poll_aside() {
        try {
            const Spell spell(sheets_[0],
                              ranks_.size() > 1 ? Activity::communication : Activity::search);
            poll();
        } catch (...) {
            escaping_ = std::current_exception();
            voyage_.halted = true;
        }
    }

    void poll() {
        if (escaping_) std::rethrow_exception(escaping_);
        if (run_errand() || stop_requested())
            harbour_.announce({.halted = true, .interrupted = true});
        if (plan_.budget.seconds && now() >= voyage_.start + *plan_.budget.seconds) {
            voyage_.halted = true;
        }
        ferry_.cross();
    }

    bool run_errand() {
        const double time = now();
        if (time < next_errand_) return false;
        next_errand_ = time + kErrandInterval;
        if (plan_.watch) {
            Progress progress = harbour_.progress();
            progress.seconds = time - voyage_.start;
            plan_.watch(progress);
        }
        return plan_.errand && plan_.errand();
    }

    // Turns a failure into news, so that no rank is left waiting for this one.
    void guarded(const std::function<void()>& work) {
        try {
            work();
        } catch (const Abandoned&) {
            voyage_.halted = true;
        } catch (const std::exception& error) {
            error_ = std::current_exception();
            const bool no_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
            const std::string cause = no_memory ? "out of memory" : error.what();
            harbour_.announce({.halted = true,
                               .failure = cause.empty() ? "no cause was given" : cause,
                               .bad_input = dynamic_cast<const InputError*>(&error) != nullptr});
        }
        if (escaping_) std::rethrow_exception(escaping_);
    }

    // As a mean over the workers, so that the three add up to the seconds of the trial.
    RankTimes times(double seconds, std::int64_t messages) const {
        RankTimes times{.rank = ranks_.rank(), .messages = messages};
        for (const TimeSheet& sheet : sheets_) {
            times.search_seconds += sheet.seconds(Activity::search) / count_of(sheets_);
            times.communication_seconds +=
                sheet.seconds(Activity::communication) / count_of(sheets_);
        }
        times.idle_seconds =
            std::max(0.0, seconds - times.search_seconds - times.communication_seconds);
        return times;
    }

    const Archipelago& plan_;
    Communicator& ranks_;
    Placement placement_;
    Voyage voyage_;
    Harbour harbour_;
    Ferry ferry_;
    /// One for each worker.
    std::vector<TimeSheet> sheets_;
    double next_errand_ = 0;
    std::int64_t crew_messages_ = 0;
    /// A search's failure on this rank.
    std::exception_ptr error_;
    /// What a poll threw: the program is ending, and no rank will conclude.
    std::exception_ptr escaping_;
};

}  // namespace

ArchipelagoResult run_archipelago(const Archipelago& archipelago, Communicator& ranks) {
    return Host(archipelago, ranks).run();
}

}  // namespace flowisle
