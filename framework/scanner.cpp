#include <flowisle/framework/scanner.hpp>

#include <flowisle/framework/problem.hpp>

#include <utility>

namespace flowisle {

Cost Scanner::cost(Jobs sequence) { return problem_.cost(sequence); }

Move Scanner::best_insertion(Jobs partial, Job job, Range positions, Cost limit) {
    candidate_.assign(partial.begin(), partial.end());
    candidate_.insert(candidate_.begin() + positions.first, job);
    Move best{limit};
    for (int position = positions.first; position < positions.last; ++position) {
        if (position > positions.first) std::swap(candidate_[position - 1], candidate_[position]);
        if (const Cost found = cost(candidate_); found < best.cost) best = {found, -1, position};
    }
    return best;
}

Move Scanner::least_idle_insertion(Jobs partial, Job job) {
    return best_insertion(partial, job, {0, count_of(partial) + 1}, Cost::worst());
}

Move Scanner::best_move(Jobs sequence, Range sources, Cost limit) {
    Move best{limit};
    for (int from = sources.first; from < sources.last; ++from) {
        partial_.assign(sequence.begin(), sequence.end());
        partial_.erase(partial_.begin() + from);
        const Move move =
            best_insertion(partial_, sequence[from], {0, count_of(sequence)}, best.cost);
        if (move.found()) best = {move.cost, from, move.to};
    }
    return best;
}

void Scanner::swap_costs(Jobs sequence, int position, Range partners, Cost /*limit*/,
                         std::span<Cost> costs) {
    candidate_.assign(sequence.begin(), sequence.end());
    for (int partner = partners.first; partner < partners.last; ++partner) {
        std::swap(candidate_[position], candidate_[partner]);
        costs[partner - partners.first] = cost(candidate_);
        std::swap(candidate_[position], candidate_[partner]);
    }
}

int Scanner::grain(ScanKind kind, int length) const {
    // A full evaluation of every move makes even short sequences worth sharing.
    if (length < 64) return 0;
    return kind == ScanKind::insertion ? 16 : 1;
}

}  // namespace flowisle
