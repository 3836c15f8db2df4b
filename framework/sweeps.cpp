// The scans that are a series of smaller ones: one for each job, or for each row of swaps.
#include <flowisle/framework/scans.hpp>

#include <flowisle/framework/team.hpp>

#include <algorithm>
#include <atomic>

namespace flowisle {

// Members take turns in rising order and keep a strict limit, so the least (cost, turn) over all
// members is what one thread would find. When only the first success counts, later turns that have
// already begun are wasted, but every earlier one is finished.
template <class Turn>
Scans::Swept Scans::sweep(Sweep plan, Cost limit, Deadline& deadline, const Turn& turn) {
    const int team = threads_ > 1 && scanners_[0]->grain(plan.kind, plan.length) > 0
                         ? usable_threads(std::min(plan.turns, threads_))
                         : 1;
    // Reading the clock costs as much as a small scan.
    const int poll_every = plan.length < 1'000 ? 16 : 1;
    std::atomic<int> next{0};
    std::atomic<int> end{plan.turns};
    const auto take_turns = [&](int member) {
        Move best{limit};
        for (int taken = 1, index = 0; (index = next++) < end; ++taken) {
            const Move move = turn(*scanners_[member], index, best.cost);
            if (move.found()) best = {move.cost, index, move.to};
            if ((move.found() && plan.take_first) ||
                (member == 0 && taken % poll_every == 0 && deadline.expired())) {
                for (int seen = end; index < seen && !end.compare_exchange_weak(seen, index + 1);) {
                }
            }
        }
        return best;
    };
    if (team == 1) return {take_turns(0), end};

    while (count_of(scanners_) < team) scanners_.push_back(problem_.scanner());
    std::vector<Move> found(team);
    run_team(team, [&](int member) { found[member] = take_turns(member); });
    Move best{limit};
    for (const Move& move : found) {
        if (move.found() && move.from < end) best = std::min(best, move);
    }
    return {best, end};
}

Move Scans::best_insertion_of_any(Jobs partial, Jobs jobs, Deadline& deadline) {
    const int length = count_of(partial) + 1;
    const auto [move, turns] =
        sweep({ScanKind::move, length, count_of(jobs), false}, Cost::worst(), deadline,
              [&](Scanner& scanner, int index, Cost below) {
                  return scanner.best_insertion(partial, jobs[index], {0, length}, below);
              });
    evaluations_ += std::int64_t{turns} * length;
    return move;
}

Move Scans::first_mover(Jobs sequence, Jobs order, Cost limit, Deadline& deadline) {
    const int length = count_of(sequence);
    auto [move, turns] = sweep({ScanKind::move, length, count_of(order), true}, limit, deadline,
                               [&](Scanner& scanner, int index, Cost below) {
                                   const int from = position_of(sequence, order[index]);
                                   return scanner.best_move(sequence, {from, from + 1}, below);
                               });
    evaluations_ += std::int64_t{turns} * (length - 1);
    if (move.found()) move.from = position_of(sequence, order[move.from]);
    return move;
}

// Swaps (a, b) are numbered as if the scan went forward; a backward scan mirrors the positions.
Move Scans::scan_swaps(Jobs sequence, Cost limit, Deadline& deadline, Direction direction,
                       bool take_first) {
    const int length = count_of(sequence);
    const bool backward = direction == Direction::backward;
    const auto place = [&](int index) { return backward ? length - 1 - index : index; };
    const auto row = [&](Scanner& scanner, int a, Cost below) {
        thread_local std::vector<Cost> costs;
        costs.resize(length);
        const Range partners = backward ? Range{0, place(a)} : Range{a + 1, length};
        scanner.swap_costs(sequence, place(a), partners, below, costs);
        Move best{below};
        for (int b = a + 1; b < length; ++b) {
            const Cost cost = costs[place(b) - partners.first];
            if (cost >= best.cost) continue;
            best = {cost, a, b};
            if (take_first) break;
        }
        return best;
    };
    const auto [move, rows] =
        sweep({ScanKind::swap, length, std::max(0, length - 1), take_first}, limit, deadline, row);
    evaluations_ += std::int64_t{rows} * (2 * length - rows - 1) / 2;
    if (!move.found()) return move;
    if (take_first) evaluations_ -= length - 1 - move.to;
    return {move.cost, place(move.from), place(move.to)};
}

Move Scans::best_swap(Jobs sequence, Cost limit, Deadline& deadline, Direction direction) {
    return scan_swaps(sequence, limit, deadline, direction, false);
}

Move Scans::first_swap(Jobs sequence, Cost limit, Deadline& deadline, Direction direction) {
    return scan_swaps(sequence, limit, deadline, direction, true);
}

}  // namespace flowisle
