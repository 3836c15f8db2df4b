// What the jobs that are left will cost, judged on a single machine.
#pragma once

#include <flowisle/algorithms/beam/columns.hpp>
#include <flowisle/algorithms/learned/weights.hpp>

#include <bit>

namespace flowisle::learned {

/// The open jobs of a node queue up in a fixed order, and each holds up those after it by its size.
/// The queue of a level's best node is worked out in full. The others share all but a few of its
/// jobs, and are judged by those few.
class Queue {
public:
    Queue(const Instance& instance, const Statistics& shop, const Columns& columns)
        : instance_(instance), shop_(shop), columns_(columns) {}

    void start_pass(const SumTerms& terms);

    /// Into the order of the queue, which the columns must have.
    void arrange(Sequence& jobs) const;

    /// For the best node, which has these `open` columns and whose last machine is free at `now`.
    /// Gives how many of its jobs are likely to be late.
    double set_prices(const SumTerms& terms, const std::uint64_t* open, double now);

    /// What a job costs the best node's queue, or would cost it.
    float price(int column) const { return places_[column].price; }

    /// How much more the queue of these open columns costs than the best node's.
    float extra_cost(const std::uint64_t* open) const {
        float cost = 0;
        float extra_ahead = 0;
        for (int word = 0; word < count_of(open_); ++word) {
            for (auto bits = open[word] ^ open_[word]; bits != 0; bits &= bits - 1) {
                const int bit = std::countr_zero(bits);
                const Place& place = places_[64 * word + bit];
                cost += place.sign * (place.price + place.chance * extra_ahead);
                extra_ahead += place.sign * place.size;
            }
        }
        return cost;
    }

private:
    struct Place {
        float price = 0;
        float size = 0;
        /// Of being late.
        float chance = 1;
        /// -1 if the best node's queue has the job, and otherwise 1.
        float sign = 1;
    };

    Sequence by_modified_due_date(const SumTerms& terms) const;
    void estimate_tardiness(const SumTerms& terms, double now, double log_left);

    const Instance& instance_;
    const Statistics& shop_;
    const Columns& columns_;
    std::vector<double> sizes_;
    std::vector<int> ranks_;
    std::vector<std::uint64_t> open_;
    /// By column.
    std::vector<Place> places_;
};

}  // namespace flowisle::learned
