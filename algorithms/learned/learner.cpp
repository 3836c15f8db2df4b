#include <flowisle/algorithms/learned/learner.hpp>

#include <flowisle/algorithms/beam/beam.hpp>
#include <flowisle/algorithms/learned/portable_math.hpp>
#include <flowisle/framework/random.hpp>

namespace flowisle::learned {
namespace {

constexpr int kDirections = 4;
constexpr double kMegabytes = 40;
constexpr double kRate = 2.5;
// Draws the weights back to where they began, or those that hardly matter would wander off.
constexpr double kDecay = 0.001;

// In steps. Far samples stand out from the luck of a pass, but favour a guide that is safe over one
// that is good. The makespan has the most luck.
double radius_for(Objective objective) {
    if (objective == Objective::makespan) return 0.8;
    return objective == Objective::flowtime ? 0.4 : 0.6;
}

double objective_of_pass(Beam& beam, const Problem& problem, const Guide& guide, int width,
                         Deadline& deadline) {
    const PassResult result =
        beam.pass({.guide = guide, .width = width, .distinct = true}, deadline);
    return static_cast<double>(problem.cost(result.sequence).objective);
}

}  // namespace

Learner::Learner(Model start, std::vector<const Problem*> problems, std::uint64_t seed)
    : start_(start), model_(std::move(start)), problems_(std::move(problems)), seed_(seed) {}

std::vector<double> Learner::run_trial(int trial, Deadline& deadline) const {
    Random rng(derive_seed(derive_seed(seed_, generations_), trial));
    const Problem& problem = *problems_[rng.below(count_of(problems_))];
    Beam beam(problem, 1, kMegabytes, Guides::learned);
    const int width =
        static_cast<int>(beam.statistics().usual_width() * portable::exp(2 * rng.real() - 1));
    const Guide centre = model_.guide(beam.statistics(), width);

    std::vector<double> by_term(centre.steps.size());
    const double radius = radius_for(model_.objective);
    double squares = 0;
    for (int direction = 0; direction < kDirections; ++direction) {
        Guide forth = centre;
        Guide back = centre;
        std::vector<double> moves;
        for (std::size_t term = 0; term < by_term.size(); ++term) {
            forth.steps[term] += moves.emplace_back(rng.chance(0.5) ? radius : -radius);
            back.steps[term] -= moves.back();
        }
        const double rise = objective_of_pass(beam, problem, forth, width, deadline) -
                            objective_of_pass(beam, problem, back, width, deadline);
        for (std::size_t term = 0; term < by_term.size(); ++term)
            by_term[term] += rise * moves[term];
        squares += rise * rise;
    }
    if (deadline.expired()) return {};

    // Every instance has the same say, whatever the size of its objective.
    const std::vector<double> descriptors = beam.statistics().descriptors(width);
    double length = 0;
    for (const double descriptor : descriptors) length += descriptor * descriptor;
    const double scale = squares == 0 ? 0 : 1 / (std::sqrt(squares * kDirections) * (length + 4));
    std::vector<double> slopes;
    for (const double slope : by_term) {
        for (const double descriptor : descriptors) slopes.push_back(scale * slope * descriptor);
    }
    return slopes;
}

void Learner::update(const std::vector<std::vector<double>>& slopes, double progress) {
    const double rate = kRate * (1 - progress) / kTrials;
    for (const std::vector<double>& of_trial : slopes) {
        auto slope = of_trial.begin();
        for (std::vector<double>& row : model_.weights) {
            for (double& weight : row) weight -= rate * *slope++;
        }
    }
    for (std::size_t term = 0; term < model_.weights.size(); ++term) {
        auto first = start_.weights[term].begin();
        for (double& weight : model_.weights[term])
            weight -= kDecay * (1 - progress) * (weight - *first++);
    }
    ++generations_;
}

double mean_objective(const Model& model, const Problem& problem) {
    constexpr int kPasses = 16;
    Beam beam(problem, 1, kMegabytes, Guides::learned);
    Deadline never;
    double sum = 0;
    for (int pass = 0; pass < kPasses; ++pass) {
        const int width = static_cast<int>(beam.statistics().usual_width()) + pass;
        sum +=
            objective_of_pass(beam, problem, model.guide(beam.statistics(), width), width, never);
    }
    return sum / kPasses;
}

}  // namespace flowisle::learned
