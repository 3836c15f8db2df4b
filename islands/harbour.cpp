#include <flowisle/islands/harbour.hpp>

#include <algorithm>
#include <utility>

namespace flowisle::islands {
namespace {

// An asynchronous island can fall any distance behind its sources. A synchronous one cannot: it
// holds them up in turn, at the latest all the way round the graph.
constexpr std::size_t kAsyncQueue = 256;
constexpr std::size_t kSyncQueue = std::numeric_limits<std::size_t>::max();

}  // namespace

Harbour::Harbour(Voyage& voyage, Placement placement, int rank) : voyage_(voyage) {
    const Archipelago& plan = voyage.plan;
    const Topology topology(plan.migration.topology, plan.islands, plan.seed);
    const Range mine = placement.islands_on(rank);
    berths_.reserve(mine.size());
    for (int number = mine.first; number < mine.last; ++number) {
        const std::vector<int> sources = topology.sources(number);
        Berth& berth = berths_.emplace_back(
            Berth{number, Mailbox(sources, plan.migration.async ? kAsyncQueue : kSyncQueue)});
        for (const int source : sources) listeners_[source].push_back(&berth);
        for (const int destination : topology.destinations(number)) {
            const int other = placement.rank_of(destination);
            const bool known = !berth.abroad.empty() && berth.abroad.back() == other;
            if (other != rank && !known) berth.abroad.push_back(other);
        }
        ++active_;
        schedule(berth);
    }
}

std::optional<Turn> Harbour::next_turn() {
    if (!any_ready_) return std::nullopt;
    const std::lock_guard lock(mutex_);
    if (ready_.empty() || closed()) return std::nullopt;
    Berth& berth = *ready_.extract(ready_.begin()).value().second;
    any_ready_ = !ready_.empty();
    opened_ = true;
    if (voyage_.plan.migration.async) return Turn{&berth, berth.mailbox.take_all()};
    const bool in_round = berth.island && berth.island->awaits_round();
    return Turn{&berth, in_round ? berth.mailbox.take_round() : Mail{}};
}

void Harbour::end_turn(Berth& berth, std::optional<Batch> batch, double seconds) {
    const Island& island = *berth.island;
    const std::lock_guard lock(mutex_);
    if (batch) {
        const auto shared = std::make_shared<const Batch>(std::move(*batch));
        deliver(shared);
        if (!berth.abroad.empty()) departures_.push_back({shared, berth.abroad});
    }
    if (island.at_goal()) {
        learn(voyage_.plan.migration.async ? Verdict{.halted = true}
                                           : Verdict{.horizon = kCheckpoints.next(island.clock())});
    }
    progress_.iteration = std::max(progress_.iteration, island.driver().iterations());
    furthest_ = std::max(furthest_, island.clock());
    progress_.best = std::min(progress_.best, island.search().best().cost);
    berth.seconds_used += seconds;
    schedule(berth);
}

void Harbour::schedule(Berth& berth) {
    const Island* island = berth.island.get();
    berth.waiting = false;
    if (island != nullptr && (island->ended() || island->clock() >= verdict_.horizon)) {
        --active_;
    } else if (island != nullptr && island->awaits_round() && !berth.mailbox.has_round()) {
        berth.waiting = true;
    } else {
        ready_.emplace(berth.seconds_used, &berth);
        any_ready_ = true;
    }
}

void Harbour::arrive(Batch batch) {
    const std::lock_guard lock(mutex_);
    deliver(std::make_shared<const Batch>(std::move(batch)));
}

void Harbour::deliver(const std::shared_ptr<const Batch>& batch) {
    const auto listeners = listeners_.find(batch->source);
    if (listeners == listeners_.end()) return;
    for (Berth* berth : listeners->second) {
        berth->mailbox.deliver(batch);
        if (berth->waiting) schedule(*berth);
    }
}

std::vector<Harbour::Departure> Harbour::take_departures() {
    const std::lock_guard lock(mutex_);
    return std::exchange(departures_, {});
}

void Harbour::announce(const Verdict& news) {
    const std::lock_guard lock(mutex_);
    learn(news);
}

void Harbour::learn(const Verdict& news) {
    verdict_.merge(news);
    if (verdict_.halted) voyage_.halted = true;
    if (voyage_.horizon.exchange(verdict_.horizon) == verdict_.horizon) return;
    for (Berth& berth : berths_) {
        if (berth.waiting) schedule(berth);
    }
}

Verdict Harbour::verdict() const {
    const std::lock_guard lock(mutex_);
    return verdict_;
}

Progress Harbour::progress() const {
    const std::lock_guard lock(mutex_);
    return progress_;
}

std::int64_t Harbour::furthest() const {
    const std::lock_guard lock(mutex_);
    return furthest_;
}

}  // namespace flowisle::islands
