// The scans for new orders, in the narrowest lanes that hold their times.
#include <flowisle/problems/bounds.hpp>
#include <flowisle/problems/new_orders/order_tables.hpp>

#include <cstdint>
#include <limits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flowisle/problems/new_orders/scanner.cpp"
#include <hwy/foreach_target.h>

#include <flowisle/problems/new_orders/order_moves-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {
namespace {

template <class Lane, class Word = Lane>
class NewOrdersScanner final : public Scanner {
    using Block = OrderMoves<Lane, Word>;

public:
    NewOrdersScanner(const NewOrders& problem, Time latest)
        : Scanner(problem),
          problem_(problem),
          tables_(problem, Block::kUnit),
          block_(tables_, problem.jobs(),
                 static_cast<Lane>(std::clamp<Time>(problem.due(), 0, latest))),
          old_ends_(problem.jobs() + HeadsAndTails<Word>::kPadding),
          new_ends_(old_ends_.size()),
          answers_(problem.jobs() / Block::kLanes + 1) {}

    Cost cost(Jobs sequence) override {
        prepare(sequence, count_of(sequence), count_of(sequence));
        return cost_at(tables_.end_of(tables_.old_order()), tables_.end_of(tables_.new_order()));
    }

    Move best_insertion(Jobs partial, Job job, Range positions, Cost limit) override {
        prepare(partial, positions.last - 1, positions.first);
        price_insertions(job, positions);
        Move best{limit};
        for (int cut = positions.first; cut < positions.last; ++cut) {
            const Cost cost = cost_at(old_ends_[cut], new_ends_[cut]);
            if (cost < best.cost) best = {cost, -1, cut};
        }
        return best;
    }

    Move least_idle_insertion(Jobs partial, Job job) override {
        const int length = count_of(partial);
        const Move first = best_insertion(partial, job, {0, length + 1}, Cost::worst());
        std::pair best{std::numeric_limits<Time>::max(), 0};
        for (int cut = first.to; cut <= length; ++cut) {
            if (cost_at(old_ends_[cut], new_ends_[cut]) != first.cost) continue;
            best = std::min(best, {tables_.whole().delay_of_next(job, cut), cut});
        }
        return {first.cost, -1, best.second};
    }

    // A block's answers stand until the sequence changes, so a descent that asks job by job also
    // gets a whole block for the price of one job.
    Move best_move(Jobs sequence, Range sources, Cost limit) override {
        const auto start_of = [&](int block) {
            return std::min(block * Block::kLanes, count_of(sequence));
        };
        const int first_block = sources.first / Block::kLanes;
        const int end_block = (sources.last + Block::kLanes - 1) / Block::kLanes;
        prepare(sequence, start_of(end_block), start_of(first_block));
        for (int block = first_block; block < end_block; ++block) {
            if (std::exchange(answers_[block].version, version_) == version_) continue;
            block_.scan(sequence, {start_of(block), start_of(block + 1)}, answers_[block].best);
        }
        Move best{limit};
        for (int from = sources.first; from < sources.last; ++from) {
            const auto& found = answers_[from / Block::kLanes].best;
            const int lane = from % Block::kLanes;
            const Cost cost = cost_at(found.old_end[lane], found.new_end[lane]);
            if (cost < best.cost) best = {cost, from, static_cast<int>(found.position[lane])};
        }
        return best;
    }

    int grain(ScanKind kind, int length) const override {
        // Waking a thread takes about as long as a block of 2,000 operations.
        constexpr int kLeastSharedOperations = 4000;
        if (kind == ScanKind::swap) return Scanner::grain(kind, length);
        const bool large = length * problem_.instance().machines >= kLeastSharedOperations;
        return kind == ScanKind::move && large ? 32 : 0;
    }

private:
    struct Answer {
        typename Block::Best best{};
        std::uint64_t version = 0;
    };

    Cost cost_at(Word old_end, Word new_end) const {
        return problem_.cost_at(static_cast<Time>(static_cast<Lane>(old_end)),
                                static_cast<Time>(static_cast<Lane>(new_end)));
    }

    void prepare(Jobs sequence, int last_head, int first_tail) {
        if (tables_.follow(sequence)) ++version_;
        tables_.reach(last_head, first_tail);
    }

    // Writes when each order ends with `job` at each of the cuts, a lane for each.
    void price_insertions(Job job, Range cuts) {
        const hn::ScalableTag<Word> d;
        const HeadsAndTails<Word>& whole = tables_.whole();
        const Word* times = whole.times_of(job);
        for (int cut = cuts.first; cut < cuts.last; cut += static_cast<int>(hn::MaxLanes(d))) {
            const Word* heads = whole.heads(cut);
            const Word* old_tails = tables_.old_order().tails(cut);
            const Word* new_tails = tables_.new_order().tails(cut);
            auto end = hn::Zero(d), old_end = end, new_end = end;
            for (int i = 0; i < whole.machines(); ++i) {
                const std::ptrdiff_t at = i * whole.stride();
                end = hn::Max(end, hn::LoadU(d, heads + at)) + hn::Set(d, times[i]);
                old_end = hn::Max(old_end, end + hn::LoadU(d, old_tails + at));
                new_end = hn::Max(new_end, end + hn::LoadU(d, new_tails + at));
            }
            hn::StoreU(old_end, d, &old_ends_[cut]);
            hn::StoreU(new_end, d, &new_ends_[cut]);
        }
        // Behind the other order's last job, it does not delay that order.
        const bool old = problem_.is_old(job);
        const auto& other = old ? tables_.new_order() : tables_.old_order();
        for (int cut = std::max(cuts.first, other.last + 1); cut < cuts.last; ++cut) {
            (old ? new_ends_ : old_ends_)[cut] = tables_.end_of(other);
        }
    }

    const NewOrders& problem_;
    OrderTables<Word> tables_;
    Block block_;
    // By cut, for the job that was last priced.
    std::vector<Word> old_ends_;
    std::vector<Word> new_ends_;
    // By block, and valid where its version is that of the sequence.
    std::vector<Answer> answers_;
    std::uint64_t version_ = 1;
};

}  // namespace

std::unique_ptr<Scanner> make_new_orders_scanner(const NewOrders& problem) {
    const Time latest = completion_bound(problem.instance(), Delays::none);
    if (latest < UINT16_MAX) {
        return std::make_unique<NewOrdersScanner<std::uint16_t, std::uint32_t>>(problem, latest);
    }
    if (latest < UINT32_MAX)
        return std::make_unique<NewOrdersScanner<std::uint32_t>>(problem, latest);
    return std::make_unique<NewOrdersScanner<std::uint64_t>>(problem, latest);
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {

HWY_EXPORT(make_new_orders_scanner);

std::unique_ptr<Scanner> NewOrders::scanner() const {
    return HWY_DYNAMIC_DISPATCH(make_new_orders_scanner)(*this);
}

}  // namespace flowisle
#endif
