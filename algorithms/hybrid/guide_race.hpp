// Which guide suits an instance is hard to tell from its shape, and cheap to find out.
#pragma once

#include <flowisle/algorithms/beam/tree.hpp>

#include <vector>

namespace flowisle {

/// Successive halving: in each round every guide left makes a pass of the same width, and the
/// rounds grow wider as the field shrinks.
class GuideRace {
public:
    /// How much wider each round is than the one before.
    static constexpr int kGrowth = 3;

    /// The likeliest guide comes first, and wins a tie.
    explicit GuideRace(const std::vector<Guide>& guides);

    bool decided() const { return field_ == 1; }
    bool round_is_new() const { return turn_ == 0; }
    int width() const { return width_; }

    /// Whose turn it is, or else the winner.
    const Guide& guide() const { return runners_[turn_].guide; }
    /// All the guides, best first; `rank` wraps around.
    const Guide& ranked(int rank) const { return runners_[rank % runners_.size()].guide; }

    /// The summed widths of all passes still to come, if the field is halved from the next round
    /// on.
    double cost_of_one_more_round() const;

    /// Takes the result of the current turn. If that ends a round and `halve` is set, the worse
    /// half of the field drops out.
    void report(Time objective, bool halve);

private:
    struct Runner {
        Guide guide;
        double score = 0;
    };

    std::vector<Runner> runners_;
    int field_;
    int turn_ = 0;
    int width_ = 1;
};

}  // namespace flowisle
