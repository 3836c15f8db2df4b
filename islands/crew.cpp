#include <flowisle/islands/crew.hpp>

#include <algorithm>
#include <utility>

namespace flowisle::islands {
namespace {

constexpr int kOrderTag = 1;
constexpr int kResultsTag = 2;

using Spell = TimeSheet::Spell;

}  // namespace

struct Crew::Order {
    enum class Call { start, step, receive, dismiss };

    Call call = Call::dismiss;
    std::optional<double> seconds_left{};
    Solution immigrant{};
    Replacement replacement{};

    auto fields() { return std::tie(call, seconds_left, immigrant, replacement); }
};

class Crew::Captain final : public Search {
public:
    Captain(Crew& crew, std::unique_ptr<Search> search)
        : Search({search->problem()}), crew_(crew), search_(std::move(search)) {}

    void start(Deadline& deadline) override {
        crew_.give({Order::Call::start, deadline.seconds_left()});
        search_->start(deadline);
        mirror();
    }

    void step(Deadline& deadline) override {
        crew_.give({Order::Call::step, deadline.seconds_left()});
        search_->step(deadline);
        mirror();
    }

    bool receive(const Solution& immigrant, Replacement replacement) override {
        crew_.give({Order::Call::receive, std::nullopt, immigrant, replacement});
        const bool taken = search_->receive(immigrant, replacement);
        mirror();
        return taken;
    }

    std::vector<Solution> population() const override { return search_->population(); }
    Figures figures() const override { return search_->figures(); }

private:
    void mirror() {
        offer(search_->best());
        scans_.count(search_->evaluations() - evaluations());
        if (search_->finished()) finish();
        if (search_->proved_optimal()) finish_as_optimal();
    }

    Crew& crew_;
    std::unique_ptr<Search> search_;
};

Crew::Crew(Communicator ranks, int threads, TimeSheet& sheet, Meanwhile meanwhile)
    : ranks_(std::move(ranks)),
      threads_(threads),
      sheet_(sheet),
      meanwhile_(std::move(meanwhile)) {}

std::vector<TaskResult> Crew::run(int count, const Task& task, Deadline& deadline) {
    const int busy = std::min(count, size());
    std::vector<TaskResult> results(count);
    const auto place = [&](int rank, std::vector<TaskResult> share) {
        for (int turn = 0; turn < count_of(share); ++turn) {
            results[rank + turn * size()] = std::move(share[turn]);
        }
    };
    const int self = ranks_.rank();
    if (self < busy) {
        const Task my_task = [&](int turn, int worker, Deadline& limit) {
            return task(self + turn * size(), worker, limit);
        };
        auto share = threads_.run((count - self + size() - 1) / size(), my_task, deadline);
        const Spell sending(sheet_, Activity::communication);
        const Bytes bytes = pack(share);
        for (int other = 1; other < size(); ++other) {
            ranks_.send((self + other) % size(), kResultsTag, bytes);
        }
        place(self, std::move(share));
    }
    const Spell receiving(sheet_, Activity::communication);
    for (int rank = 0; rank < busy; ++rank) {
        if (rank != self) place(rank, unpack<std::vector<TaskResult>>(await(rank, kResultsTag)));
    }
    // A long message would stall its receiver for as long as this rank computes.
    const Spell waiting(sheet_, Activity::idle);
    ranks_.flush(meanwhile_);
    return results;
}

std::unique_ptr<Search> Crew::lead(std::unique_ptr<Search> search) {
    return std::make_unique<Captain>(*this, std::move(search));
}

void Crew::dismiss() { give({}); }

void Crew::give(const Order& order) {
    const Spell sending(sheet_, Activity::communication);
    const Bytes bytes = pack(order);
    for (int rank = 1; rank < size(); ++rank) ranks_.send(rank, kOrderTag, bytes);
    ranks_.flush(meanwhile_);
}

void Crew::follow(Search& search, const Errand& errand) {
    while (true) {
        const auto order = unpack<Order>(await(0, kOrderTag));
        if (order.call == Order::Call::dismiss) return;
        const Spell searching(sheet_, Activity::search);
        Deadline deadline(order.seconds_left, errand);
        if (order.call == Order::Call::start) search.start(deadline);
        if (order.call == Order::Call::step) search.step(deadline);
        if (order.call == Order::Call::receive) search.receive(order.immigrant, order.replacement);
    }
}

Bytes Crew::await(int from, int tag) {
    if (auto message = ranks_.try_receive(from, tag)) return std::move(message->bytes);
    const Spell waiting(sheet_, Activity::idle);
    return ranks_.receive(from, tag, meanwhile_).bytes;
}

}  // namespace flowisle::islands
