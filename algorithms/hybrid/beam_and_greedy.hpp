// `auto` for the makespan and the flowtime: beam passes and iterated greedy, in turns.
#pragma once

#include <flowisle/algorithms/beam/beam.hpp>
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>
#include <flowisle/algorithms/hybrid/guide_race.hpp>

#include <optional>

namespace flowisle {

/// The walk goes on from whatever better sequence a pass finds, and the walk's best prunes the next
/// pass. Narrow passes first race the guides; the winner then makes ever wider ones.
///
/// Under a time budget the passes get a fixed share of it, the last one is sized to use up that
/// share, and all threads walk. Without one, the walk earns the passes in evaluations, and the
/// answer is the same on any number of threads.
class BeamAndGreedy final : public IteratedGreedy {
public:
    BeamAndGreedy(const SearchContext& context, const Parameters& parameters);

    static std::vector<Parameter> parameters();

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

    Measurements measurements() const override { return {{"width", widest_pass_}}; }

private:
    /// What the instance's shape says of how to search it.
    struct Recipe {
        std::vector<Guide> guides;
        /// Of a time budget.
        double beam_share = 0;
        /// The walk, as parameters of iterated greedy.
        std::string walk;
        /// How many of the walk's evaluations cost as much as one of the beam's.
        double exchange_rate = 0;
    };
    static Recipe recipe_for(const Problem& problem, const Parameters& parameters);

    BeamAndGreedy(const SearchContext& context, const Parameters& parameters, Recipe recipe);

    /// The pass that is due now, if any.
    std::optional<PassPlan> timed_pass(double seconds_left) const;
    std::optional<PassPlan> earned_pass() const;
    PassPlan next_pass() const;
    void run_pass(PassPlan plan, Deadline& deadline);
    bool time_to_halve() const;

    Recipe recipe_;
    Beam beam_;
    GuideRace race_;
    /// The limit of every pass in the race's current round.
    Time round_limit_ = 0;
    int widest_pass_ = 0;
    int passes_at_full_width_ = 0;
    std::int64_t beam_evaluations_ = 0;
    /// The whole time budget, and the part of it that passes have taken.
    std::optional<double> seconds_;
    double beam_seconds_ = 0;
    double last_pass_seconds_ = 0;
};

}  // namespace flowisle
