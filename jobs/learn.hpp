// Fits the model of a learned guide to some instances, over threads and ranks.
#pragma once

#include <flowisle/algorithms/learned/model.hpp>
#include <flowisle/transport/communicator.hpp>

namespace flowisle {

struct LearnOptions {
    /// The first that is reached ends it. Under `generations` alone, the model is the same on any
    /// threads and ranks.
    std::optional<double> seconds{};
    std::optional<std::int64_t> generations{};
    std::uint64_t seed = 1;
    int threads = 1;
    /// After each generation, with the share of the budget that is spent.
    std::function<void(std::int64_t generations, double share)> on_generation{};
};

struct Learned {
    learned::Model model;
    std::int64_t generations = 0;
    bool interrupted = false;
    /// How many instances were set aside, and on how many of them the model beats the first one, or
    /// loses to it.
    int set_aside = 0;
    int better = 0;
    int worse = 0;
    /// On those, the mean of how far it is below the first model, in percent of the worse of the
    /// two.
    double gain = 0;
};

/// Collective. Sets every fifth problem aside, or the last if there are fewer, and learns on the
/// others. Throws an InputError unless there are two.
Learned learn(const learned::Model& first, const std::vector<const Problem*>& problems,
              const LearnOptions& options, Communicator& ranks);

}  // namespace flowisle
