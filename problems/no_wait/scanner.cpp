// Judges every insertion, move and swap in constant time, by joining segments.
#include <flowisle/problems/no_wait/no_wait.hpp>
#include <flowisle/problems/no_wait/segment.hpp>

#include <algorithm>

namespace flowisle {
namespace {

class SegmentScanner final : public Scanner {
public:
    SegmentScanner(const Problem& problem, const Arcs& arcs) : Scanner(problem), arcs_(arcs) {}

    Cost cost(Jobs sequence) override { return Cost::of(arcs_.makespan(sequence)); }

    Move best_insertion(Jobs partial, Job job, Range positions, Cost limit) override {
        summarise(partial);
        Move best{limit};
        for (int to = positions.first; to < positions.last; ++to) {
            const Cost found = judge(heads_[to], stop(job), tails_[to]);
            if (found < best.cost) best = {found, -1, to};
        }
        return best;
    }

    Move best_move(Jobs sequence, Range sources, Cost limit) override {
        summarise(sequence);
        Move best{limit};
        for (int from = sources.first; from < sources.last; ++from) {
            const Segment job = stop(sequence[from]);
            const auto consider = [&](int to, const Segment& head, const Segment& tail) {
                const Move move{judge(head, job, tail), from, to};
                if (move.cost <= best.cost && move < best) best = move;
            };
            Segment tail = tails_[from + 1];
            for (int to = from - 1; to >= 0; --to) {
                tail = join(arcs_, stop(sequence[to]), tail);
                consider(to, heads_[to], tail);
            }
            Segment head = heads_[from];
            consider(from, head, tails_[from + 1]);
            for (int to = from + 1; to < count_of(sequence); ++to) {
                head = join(arcs_, head, stop(sequence[to]));
                consider(to, head, tails_[to + 1]);
            }
        }
        return best;
    }

    void swap_costs(Jobs sequence, int position, Range partners, Cost /*limit*/,
                    std::span<Cost> costs) override {
        summarise(sequence);
        const Segment job = stop(sequence[position]);
        if (partners.first > position) {
            Segment between;
            for (int other = position + 1; other < partners.last; ++other) {
                const Segment partner = stop(sequence[other]);
                const bool adjacent = other == position + 1;
                if (other >= partners.first) {
                    const Segment moved = adjacent ? partner : join(arcs_, partner, between);
                    costs[other - partners.first] =
                        judge(heads_[position], moved, job, tails_[other + 1]);
                }
                between = adjacent ? partner : join(arcs_, between, partner);
            }
            return;
        }
        Segment between;
        for (int other = position - 1; other >= partners.first; --other) {
            const Segment partner = stop(sequence[other]);
            const bool adjacent = other == position - 1;
            if (other < partners.last) {
                const Segment moved = adjacent ? partner : join(arcs_, between, partner);
                costs[other - partners.first] =
                    judge(heads_[other], job, moved, tails_[position + 1]);
            }
            between = adjacent ? partner : join(arcs_, partner, between);
        }
    }

    int grain(ScanKind kind, int length) const override {
        // A move takes nanoseconds, and a piece must outlast the waking of a thread.
        constexpr int kMovesPerPiece = 16'384;
        return kind == ScanKind::insertion ? 0 : 1 + kMovesPerPiece / std::max(1, length);
    }

private:
    Segment stop(Job node) const { return stop_at(arcs_, node); }

    template <class... Segments>
    Cost judge(const Segments&... segments) const {
        return Cost::of(join(arcs_, segments...).earliest);
    }

    void summarise(Jobs sequence) {
        if (!heads_.empty() &&
            std::equal(sequence.begin(), sequence.end(), known_.begin(), known_.end())) {
            return;
        }
        known_.assign(sequence.begin(), sequence.end());
        const int length = count_of(sequence);
        heads_.resize(length + 1);
        tails_.resize(length + 1);
        Segment head = heads_.front() = stop(arcs_.depot());
        Segment tail = tails_.back() = head;
        for (int front = 0, back = length - 1; back >= 0; ++front, --back) {
            heads_[front + 1] = head = join(arcs_, head, stop(sequence[front]));
            tails_[back] = tail = join(arcs_, stop(sequence[back]), tail);
        }
    }

    const Arcs& arcs_;
    Sequence known_;
    /// For each position of the known sequence: from the depot up to it, and from it to the depot.
    std::vector<Segment> heads_;
    std::vector<Segment> tails_;
};

}  // namespace

std::unique_ptr<Scanner> NoWait::scanner() const {
    return std::make_unique<SegmentScanner>(*this, arcs_);
}

}  // namespace flowisle
