#include <flowisle/algorithms/no_wait/exchange_descent.hpp>

#include <algorithm>
#include <optional>

namespace flowisle {
namespace {

constexpr int kLongestKickedSegment = 6;
constexpr double kChanceOfDoubleBridge = 0.3;
// How far the job at the bottleneck may be put off.
constexpr int kLaterPlaces = 10;

using Merit = std::pair<Time, Time>;

Merit merit_of(const Tour& tour) { return {tour.makespan(), tour.length()}; }

std::optional<Merit> merit_if_better(const Tour& tour, Cuts cuts, Merit limit) {
    // The segments' first stops are known at once, and most often rule the exchange out.
    const auto merit = [](const Segment& whole) { return Merit(whole.earliest, whole.duration); };
    if (merit(tour.at_best_after(cuts)) >= limit) return std::nullopt;
    const Merit found = merit(tour.after(cuts));
    return found < limit ? std::optional(found) : std::nullopt;
}

}  // namespace

ExchangeDescent::ExchangeDescent(const Candidates& candidates)
    : candidates_(candidates), active_(candidates.arcs().nodes()) {}

void ExchangeDescent::descend(Tour& tour, Deadline& deadline) {
    for (int position = tour.size() - 1; position >= 0; --position) active_.push(tour[position]);
    settle(tour, deadline);
}

void ExchangeDescent::kick(Tour& tour, Random& rng, Deadline& deadline) {
    const int jobs = tour.size() - 1;
    if (jobs < 3) return;
    const int longest = std::min(1 + rng.below(kLongestKickedSegment), jobs / 3);
    const int a = 1 + rng.below(longest);
    const int b = 1 + rng.below(longest);
    const int c = 1 + rng.below(longest);
    const int first = rng.below(jobs - a - b - c + 1);

    apply(tour, {first, first + a, first + a + b + c});
    if (rng.chance(kChanceOfDoubleBridge)) apply(tour, {first, first + b, first + b + c});
    settle(tour, deadline);
}

void ExchangeDescent::settle(Tour& tour, Deadline& deadline) {
    const int poll_every = tour.arcs().tabulated() ? 64 : 1;
    for (int turn = 1; !active_.empty(); ++turn) {
        if (turn % poll_every == 0 && deadline.expired()) break;
        const Job node = active_.pop();
        if (!exchange_from(tour, node) && tour.bottleneck() > 1) relocate(tour, node);
    }
    active_.clear();
}

// Replaces a -> a', b -> b' and c -> c' by a -> b', b -> c' and c -> a'. As in Lin and Kernighan's
// search, the gain must stay positive after each new arc, which ends most lists at once.
bool ExchangeDescent::exchange_from(Tour& tour, Job a) {
    const int cut_a = tour.position(a);
    const Job after_a = tour[cut_a + 1];
    const auto beyond_a = [&](int cut) {
        return cut >= cut_a ? cut - cut_a : cut - cut_a + tour.size();
    };
    const Time removed_a = candidates_.reduced(a, after_a);
    for (const auto [after_b, added_a] : candidates_.leaving(a)) {
        if (added_a >= removed_a) break;
        const int cut_b = tour.cut_before(after_b);
        const Job b = tour[cut_b];
        const Time gain = removed_a - added_a + candidates_.reduced(b, after_b);
        for (const auto [after_c, added_b] : candidates_.leaving(b)) {
            if (added_b >= gain) break;
            const int cut_c = tour.cut_before(after_c);
            if (beyond_a(cut_c) <= beyond_a(cut_b)) continue;
            ++evaluations_;
            const Job c = tour[cut_c];
            const Time closing = candidates_.reduced(c, after_a) - candidates_.reduced(c, after_c);
            if (gain - added_b <= closing) continue;
            const Cuts cuts = Cuts::at(cut_a, cut_b, cut_c);
            if (!merit_if_better(tour, cuts, merit_of(tour))) continue;
            apply(tour, cuts);
            return true;
        }
    }
    return false;
}

// Where the shop waits, a move that lengthens the tour may fill the wait, and no candidate list
// would propose it. So this tries a job from the bottleneck on in the places before it.
bool ExchangeDescent::relocate(Tour& tour, Job job) {
    const int position = tour.position(job);
    const int bottleneck = tour.bottleneck();
    if (position < bottleneck) return false;
    const Arcs& arcs = tour.arcs();
    const Time saved = tour.remaining(position - 1) - tour.remaining(position + 1) -
                       arcs(tour[position - 1], tour[position + 1]);
    Merit best = merit_of(tour);
    std::optional<Cuts> chosen;
    const auto consider = [&](int cut) {
        const Cuts cuts = Cuts::at(position - 1, position, cut);
        ++evaluations_;
        if (const auto merit = merit_if_better(tour, cuts, best)) {
            best = *merit;
            chosen = cuts;
        }
    };
    if (position == bottleneck) {
        const int last = std::min(tour.size(), position + kLaterPlaces);
        for (int cut = position + 1; cut < last; ++cut) consider(cut);
    }
    for (int cut = std::min(position - 2, bottleneck); cut >= 0; --cut) {
        if (arcs.release(job) + tour.remaining(cut + 1) - saved > best.first) break;
        consider(cut);
    }
    if (chosen) apply(tour, *chosen);
    return chosen.has_value();
}

void ExchangeDescent::apply(Tour& tour, Cuts cuts) {
    for (const Job end : tour.ends(cuts)) active_.push(end);
    tour.apply(cuts);
}

}  // namespace flowisle
