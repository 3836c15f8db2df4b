#include <flowisle/algorithms/hybrid/anneal_and_greedy.hpp>

#include <flowisle/algorithms/beam/iterative_beam.hpp>
#include <flowisle/algorithms/hybrid/guide_race.hpp>

#include <algorithm>
#include <cmath>

namespace flowisle {
namespace {

// On fewer jobs iterated greedy does better than annealing.
constexpr int kFewestJobsToAnneal = 80;
// A cooling of fewer sweeps cannot mend what the full heat breaks, and starts cooler.
constexpr double kSweepsForFullHeat = 400;
// The race of guides halves its field from this width on, and without a time budget it ends here.
constexpr int kFullFieldWidth = 9;

double annealing_share(const Problem& problem, const Parameters& parameters) {
    if (parameters.text("anneal") != "auto") return parameters.real("anneal");
    return problem.jobs() < kFewestJobsToAnneal ? 0 : 0.85;
}

}  // namespace

AnnealAndGreedy::AnnealAndGreedy(const SearchContext& context, const Parameters& parameters)
    : IteratedGreedy(context, {"auto", IteratedGreedy::parameters(), "local_search=blocks,d=8"}),
      beam_share_(parameters.real("beam")),
      annealing_share_(annealing_share(context.problem, parameters)),
      full_heat_(parameters.real("tau") * context.problem.temperature_scale()),
      chains_(require<Tardiness>(context.problem), derive_seed(context.seed, "chains")) {}

std::vector<Parameter> AnnealAndGreedy::parameters() {
    return {real_parameter("beam", "0.03", 0, 1, "the share of a time budget for beam passes"),
            real_parameter("anneal", "auto", 0, 1, "the share of the rest for annealing"),
            real_parameter("tau", "0.8", 0, 1'000, "temperature factor at the start of a cooling")};
}

void AnnealAndGreedy::start(Deadline& deadline) {
    race_beams(deadline);
    if (annealing_share_ > 0 && !finished()) start_annealing(deadline);
}

void AnnealAndGreedy::step(Deadline& deadline) {
    const std::optional<double> left = deadline.seconds_left();
    sweeps_earned_ += annealing_share_;
    if (cooling_ && left && *left > walk_seconds_) {
        anneal(*left - walk_seconds_, deadline);
    } else if (cooling_ && !left && sweeps_earned_ >= 1) {
        --sweeps_earned_;
        anneal(std::nullopt, deadline);
    } else {
        step_on_all_threads(deadline);
    }
}

void AnnealAndGreedy::race_beams(Deadline& deadline) {
    const std::optional<double> seconds = deadline.seconds_left();
    Beam beam(problem_, scans_.threads(), kAutoMegabytes);
    GuideRace race({{.idle = 9}, {.idle = 3}, {.idle = 27}, {.idle = 9, .earliness = 0.3}});
    for (int width = 1; width <= beam.widest();) {
        const PassResult result =
            beam.pass({.guide = race.guide(), .width = width, .distinct = true}, deadline);
        scans_.count(result.evaluations);
        const Solution found{result.sequence, scans_.cost(result.sequence)};
        adopt_if_best(found);
        if (result.exhaustive) return finish_as_optimal();
        if (found.cost.objective == 0) return finish();

        if (!race.decided()) race.report(found.cost.objective, width >= kFullFieldWidth);
        width = race.decided() ? GuideRace::kGrowth * width : race.width();
        const int affordable =
            seconds ? beam.width_for(*deadline.seconds_left() - (1 - beam_share_) * *seconds)
                    : kFullFieldWidth + 1;
        if (width >= affordable || deadline.expired()) return;
    }
}

void AnnealAndGreedy::start_annealing(Deadline& deadline) {
    const std::optional<double> before = deadline.seconds_left();
    chains_.start_from(best(), before ? scans_.threads() : 1);
    // A cold sweep does no harm, and shows how many will fit.
    adopt_if_best(chains_.sweep(0, scans_, deadline));
    std::optional<double> seconds = deadline.seconds_left();
    if (seconds) {
        const double sweep_seconds = std::max(1e-9, *before - *seconds);
        walk_seconds_ = (1 - annealing_share_) * *seconds;
        *seconds -= walk_seconds_;
        full_heat_ *= std::min(1.0, std::cbrt(*seconds / sweep_seconds / kSweepsForFullHeat));
    }
    cooling_ = Cooling::over_time(seconds);
}

void AnnealAndGreedy::anneal(std::optional<double> seconds_left, Deadline& deadline) {
    adopt_if_best(chains_.sweep(full_heat_ * cooling_->next(seconds_left), scans_, deadline));
}

void AnnealAndGreedy::adopt_if_best(const Solution& solution) {
    if (solution.cost < best().cost) move_to(solution);
}

}  // namespace flowisle
