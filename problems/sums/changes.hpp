// Evaluates unrelated moves and swaps of one sequence side by side, as a random search needs.
#pragma once

#include <flowisle/problems/sums/sums.hpp>

#include <memory>
#include <span>

namespace flowisle {

/// Moves the job at `from` so that it stands at `to`, or swaps the two.
struct Change {
    int from = 0;
    int to = 0;
    bool swap = false;

    void apply_to(Sequence& sequence) const {
        if (swap)
            std::swap(sequence[from], sequence[to]);
        else
            move_job(sequence, from, to);
    }
};

struct Outcome {
    Time objective = 0;
    /// The sum over machines of the time at which the last job leaves.
    Time machine_ends = 0;

    friend auto operator<=>(const Outcome&, const Outcome&) = default;
};

/// For one thread. Evaluation starts at the earliest position that a change touches.
class ChangeEvaluator {
public:
    virtual ~ChangeEvaluator() = default;

    /// The most changes in one call. It follows the hardware, so no result may depend on it.
    virtual int batch() const = 0;

    /// The outcome of each change, applied alone to a complete or partial sequence.
    virtual void evaluate(Jobs sequence, std::span<const Change> changes,
                          std::span<Outcome> outcomes) = 0;
};

std::unique_ptr<ChangeEvaluator> change_evaluator(const LatenessSum& problem);

}  // namespace flowisle
