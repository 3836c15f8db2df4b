#include <flowisle/algorithms/no_wait/evolution.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

constexpr int kFirstPool = 30;
constexpr int kLargestPool = 1000;
// Tours times nodes: 40 MB.
constexpr int kMostLinks = 5'000'000;

}  // namespace

Evolution::Evolution(int nodes) : nodes_(nodes), pool_(nodes, kFirstPool) {}

int Evolution::pair_off(int most, Random& rng) {
    if (turn_ == 0) {
        ring_ = identity_sequence(pool_.size());
        rng.shuffle(ring_);
    }
    return std::min(most, pool_.size() - turn_);
}

std::optional<Member> Evolution::mate(int mating, EdgeAssembly& assembly, Random& rng,
                                      Deadline& deadline) const {
    const int place = turn_ + mating;
    return assembly.mate(pool_[ring_[place]], pool_[ring_[(place + 1) % pool_.size()]], pool_, rng,
                         deadline);
}

void Evolution::admit(std::vector<std::optional<Member>> born, const Deadline& deadline) {
    if (pool_.size() == 0) seconds_left_at_founding_ = deadline.seconds_left();
    if (vacancies() > 0) {
        for (std::optional<Member>& founder : born) pool_.add(std::move(*founder));
        return;
    }
    for (std::optional<Member>& child : born) {
        barren_matings_ = child ? 0 : barren_matings_ + 1;
        if (child) pool_.replace(ring_[turn_], std::move(*child));
        turn_ = (turn_ + 1) % pool_.size();
    }
    if (barren_matings_ >= pool_.size()) start_again(deadline);
}

void Evolution::start_again(const Deadline& deadline) {
    double growth = 2;
    if (const std::optional<double> left = deadline.seconds_left()) {
        // A pool's time grows a little faster than its size, and one that is cut short is wasted.
        const double taken = std::max(*seconds_left_at_founding_ - *left, 1e-6);
        const double room = 0.6 * *left / taken;
        growth = room > 8 ? 2 : room;
    }
    const int largest = std::min(kLargestPool, kMostLinks / nodes_);
    pool_ =
        TourPool(nodes_, std::clamp(static_cast<int>(growth * pool_.size()), kFirstPool, largest));
    turn_ = barren_matings_ = 0;
}

}  // namespace flowisle
