#include <flowisle/algorithms/hybrid/beam_and_greedy.hpp>

#include <flowisle/algorithms/beam/iterative_beam.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace flowisle {
namespace {

// How much wider each pass after the race is than the one before.
constexpr int kGrowth = 4;
// The part of the passes' time that the race may take.
constexpr double kRaceShare = 0.2;
// The part of its own time that the walk gets between the passes; the rest polishes the last one.
constexpr double kWalkBetween = 0.4;
// The race halves its field from this width on, at the latest and without a time budget.
constexpr int kWidestFullField = 243;
constexpr int kUntimedFullField = 9;
// Without a time budget, what the passes may add to the cost of the walk.
constexpr double kUntimedBeamShare = 0.4;

}  // namespace

BeamAndGreedy::Recipe BeamAndGreedy::recipe_for(const Problem& problem,
                                                const Parameters& parameters) {
    const int jobs = problem.jobs();
    const auto walk = [&](const char* d, const char* tau) {
        const auto chosen = [&](const char* name, const std::string& usual) {
            return parameters.text(name) == "auto" ? usual : parameters.text(name);
        };
        return "local_search=blocks,d=" + chosen("d", d) + ",tau=" + chosen("tau", tau);
    };
    Recipe recipe;
    if (objective_of(problem) == Objective::makespan) {
        recipe = {.guides = {{.urgency = 1}, {.gap = true}, {.urgency = 2}, {.urgency = 4}},
                  .beam_share = jobs <= 25    ? 0.2
                                : jobs <= 150 ? 0.4
                                : jobs <= 350 ? 0.6
                                              : 0.75,
                  .walk = walk("2", "0.7") + ",ties=idle,partial=yes",
                  .exchange_rate = 8};
    } else {
        recipe = {.guides = {{.idle = 1}, {.idle = 0.7}, {.idle = 1.3}},
                  .beam_share = jobs <= 25 ? 0.3 : 0.9,
                  .walk = walk("8", "0.4"),
                  .exchange_rate = 100.0 / jobs};
    }
    if (parameters.text("beam") != "auto") recipe.beam_share = parameters.real("beam");
    return recipe;
}

BeamAndGreedy::BeamAndGreedy(const SearchContext& context, const Parameters& parameters)
    : BeamAndGreedy(context, parameters, recipe_for(context.problem, parameters)) {}

BeamAndGreedy::BeamAndGreedy(const SearchContext& context, const Parameters& parameters,
                             Recipe recipe)
    : IteratedGreedy(context, {"auto", IteratedGreedy::parameters(), recipe.walk}),
      recipe_(std::move(recipe)),
      beam_(context.problem, context.threads, parameters.real("memory")),
      race_(recipe_.guides) {}

std::vector<Parameter> BeamAndGreedy::parameters() {
    return {real_parameter("beam", "auto", 0, 1, "the share of a time budget for beam passes"),
            integer_parameter("d", "auto", 1, 10'000, "jobs removed in each iteration of the walk"),
            real_parameter("tau", "auto", 0, 1e6, "temperature factor of the walk"),
            memory_parameter(kAutoMegabytes)};
}

void BeamAndGreedy::start(Deadline& deadline) {
    seconds_ = deadline.seconds_left();
    run_pass({}, deadline);
    // NEH beats a narrow pass, and a few iterations may never earn a wider one.
    if (!seconds_ && beam_.objective() == Objective::makespan) {
        if (const Solution built = neh(scans_, deadline); built.cost < best().cost) move_to(built);
    }
}

void BeamAndGreedy::step(Deadline& deadline) {
    const std::optional<double> left = deadline.seconds_left();
    if (const auto plan = left ? timed_pass(*left) : earned_pass()) {
        run_pass(*plan, deadline);
    } else {
        step_on_all_threads(deadline);
    }
}

PassPlan BeamAndGreedy::next_pass() const {
    if (!race_.decided())
        return {.guide = race_.guide(), .width = std::min(race_.width(), beam_.widest())};
    // Once the memory bounds the width, the winner takes turns with the other guides.
    const int turn = passes_at_full_width_;
    return {.guide = race_.ranked(turn % 2 == 0 ? 0 : turn / 2 + 1),
            .width = std::min(kGrowth * widest_pass_, beam_.widest())};
}

std::optional<PassPlan> BeamAndGreedy::earned_pass() const {
    const PassPlan plan = next_pass();
    const auto walked = static_cast<double>(evaluations() - beam_evaluations_);
    const auto needed = beam_evaluations_ + plan.width * beam_.evaluations_per_width();
    if (kUntimedBeamShare * walked < recipe_.exchange_rate * static_cast<double>(needed)) return {};
    return plan;
}

std::optional<PassPlan> BeamAndGreedy::timed_pass(double seconds_left) const {
    const double share = recipe_.beam_share;
    const double allowance = std::min(share * *seconds_ - beam_seconds_, 0.97 * seconds_left);
    // A pass much narrower than the last one would find nothing new.
    if (allowance <= last_pass_seconds_ / 2) return {};
    const double walked = *seconds_ - seconds_left - beam_seconds_;
    if (share * walked < kWalkBetween * (1 - share) * beam_seconds_) return {};

    PassPlan plan = next_pass();
    plan.seconds = allowance;
    // If the pass after this one could not be much wider, this one takes all that is left.
    const int affordable = beam_.width_for(allowance);
    if (race_.decided() && affordable < kGrowth * plan.width) {
        plan.width = std::min(kGrowth * affordable, beam_.widest());
    }
    return plan;
}

bool BeamAndGreedy::time_to_halve() const {
    if (!seconds_) return race_.width() >= kUntimedFullField;
    const double allowance = kRaceShare * recipe_.beam_share * *seconds_ - beam_seconds_;
    return race_.width() >= kWidestFullField ||
           race_.cost_of_one_more_round() > beam_.width_for(allowance);
}

void BeamAndGreedy::run_pass(PassPlan plan, Deadline& deadline) {
    const bool first = best().sequence.empty();
    const bool racing = !first && !race_.decided();
    plan.distinct = true;
    plan.limit = best().cost;
    if (racing) {
        // A little slack lets even the losers finish, and so be ranked.
        const auto slack = static_cast<Time>(std::ceil(5 * problem_.temperature_scale()));
        if (race_.round_is_new()) round_limit_ = best().cost.objective + slack;
        plan.limit = Cost::of(round_limit_);
    }
    // Islands, and passes of the same width, would otherwise repeat each other.
    plan.guide.idle *= 0.95 + 0.1 * rng_.real();

    const double before = deadline.seconds_left().value_or(0);
    const PassResult result = beam_.pass(plan, deadline);
    last_pass_seconds_ = before - deadline.seconds_left().value_or(0);
    beam_seconds_ += last_pass_seconds_;
    scans_.count(result.evaluations);
    beam_evaluations_ += result.evaluations;
    widest_pass_ = std::max(widest_pass_, result.width);
    if (!racing && plan.width == beam_.widest()) ++passes_at_full_width_;

    Solution found{result.sequence,
                   result.sequence.empty() ? plan.limit : scans_.cost(result.sequence)};
    if (racing) race_.report(found.cost.objective, time_to_halve());
    if (!found.sequence.empty() && found.cost < best().cost) move_to(found);
    if (result.exhaustive) finish_as_optimal();
}

}  // namespace flowisle
