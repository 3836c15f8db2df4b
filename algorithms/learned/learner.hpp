// Fits a model by an evolution strategy with mirrored samples.
#pragma once

#include <flowisle/algorithms/learned/model.hpp>
#include <flowisle/framework/budget.hpp>

namespace flowisle::learned {

/// A generation is some trials. Each draws an instance and a width, and makes passes with the
/// model's guide moved both ways along a few random directions. That estimates the slope of the
/// objective in every term, and the instance's descriptors carry it over to the weights.
class Learner {
public:
    static constexpr int kTrials = 16;

    /// The problems must outlive it.
    Learner(Model start, std::vector<const Problem*> problems, std::uint64_t seed);

    /// The slope in each weight, row by row. It depends only on the seed, the generation and the
    /// trial, so trials may run anywhere and side by side. Empty if the deadline expired.
    std::vector<double> run_trial(int trial, Deadline& deadline) const;

    /// Ends a generation. Its step shrinks as `progress` goes from 0 to 1.
    void update(const std::vector<std::vector<double>>& slopes, double progress);

    const Model& model() const { return model_; }
    std::int64_t generations() const { return generations_; }

private:
    Model start_;
    Model model_;
    std::vector<const Problem*> problems_;
    std::uint64_t seed_;
    std::int64_t generations_ = 0;
};

/// The mean objective of a few passes, at widths like those of the trials.
double mean_objective(const Model& model, const Problem& problem);

}  // namespace flowisle::learned
