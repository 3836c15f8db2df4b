#include <flowisle/framework/scans.hpp>

#include <flowisle/framework/team.hpp>

#include <algorithm>
#include <atomic>

namespace flowisle {

Scans::Scans(const Problem& problem, int threads) : problem_(problem), threads_(threads) {
    scanners_.push_back(problem.scanner());
}

template <class Scan>
Move Scans::share(ScanKind kind, int length, Range range, Cost limit, const Scan& scan) {
    const int grain = threads_ > 1 ? scanners_[0]->grain(kind, length) : 0;
    const int team =
        grain > 0 ? usable_threads(std::min(threads_, (range.size() + grain - 1) / grain)) : 1;
    if (team == 1) return scan(*scanners_[0], range, limit);

    while (count_of(scanners_) < team) scanners_.push_back(problem_.scanner());
    std::vector<Move> found(team, Move{limit});
    std::atomic<int> next{range.first};
    run_team(team, [&](int member) {
        // A member takes its pieces in rising order, so a strict limit keeps the earliest tie.
        Move best{limit};
        for (int first = 0; (first = next.fetch_add(grain)) < range.last;) {
            const Range piece{first, std::min(first + grain, range.last)};
            const Move move = scan(*scanners_[member], piece, best.cost);
            if (move.found()) best = move;
        }
        found[member] = best;
    });
    return *std::ranges::min_element(found);
}

Cost Scans::cost(Jobs sequence) {
    ++evaluations_;
    return scanners_[0]->cost(sequence);
}

Move Scans::best_insertion(Jobs partial, Job job, Cost limit) {
    const int length = count_of(partial) + 1;
    evaluations_ += length;
    return share(ScanKind::insertion, length, {0, length}, limit,
                 [&](Scanner& scanner, Range positions, Cost below) {
                     return scanner.best_insertion(partial, job, positions, below);
                 });
}

Move Scans::least_idle_insertion(Jobs partial, Job job) {
    evaluations_ += count_of(partial) + 1;
    return scanners_[0]->snuggest_insertion(partial, job);
}

int Scans::blocks_at_once(int length) const {
    return threads_ > 1 && scanners_[0]->grain(ScanKind::move, length) > 0
               ? usable_threads(threads_)
               : 1;
}

Move Scans::first_move(Jobs sequence, std::span<const Range> blocks, Cost limit) {
    if (blocks.size() == 1 || usable_threads(count_of(blocks)) == 1) {
        Move move{limit};
        for (auto block = blocks.begin(); block != blocks.end() && !move.found(); ++block)
            move = best_move(sequence, *block, limit);
        return move;
    }
    while (scanners_.size() < blocks.size()) scanners_.push_back(problem_.scanner());
    std::vector<Move> found(blocks.size());
    run_team(count_of(blocks), [&](int member) {
        found[member] = scanners_[member]->best_move(sequence, blocks[member], limit);
    });
    for (int block = 0; block < count_of(blocks); ++block) {
        evaluations_ += std::int64_t{blocks[block].size()} * (count_of(sequence) - 1);
        if (found[block].found()) return found[block];
    }
    return Move{limit};
}

Move Scans::best_move(Jobs sequence, Range sources, Cost limit) {
    const int length = count_of(sequence);
    evaluations_ += std::int64_t{sources.size()} * (length - 1);
    return share(ScanKind::move, length, sources, limit,
                 [&](Scanner& scanner, Range piece, Cost below) {
                     return scanner.best_move(sequence, piece, below);
                 });
}

}  // namespace flowisle
