// The values that every search handles: sequences of jobs and what they cost.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace flowisle {

/// A job, counted from 0. Everything that a user types or reads counts from 1.
using Job = int;
/// A time or an objective, in the whole units that keep an instance's decimals exact.
using Time = std::int64_t;

using Sequence = std::vector<Job>;
/// A complete or partial sequence that somebody else owns.
using Jobs = std::span<const Job>;

/// Orders by constraint violation first and objective second, so no problem needs penalty weights.
struct Cost {
    Time violation = 0;
    Time objective = 0;

    static constexpr Cost of(Time objective) { return {0, objective}; }
    /// Worse than the cost of any sequence.
    static constexpr Cost worst() {
        return {std::numeric_limits<Time>::max(), std::numeric_limits<Time>::max()};
    }

    constexpr bool feasible() const { return violation == 0; }
    friend constexpr auto operator<=>(const Cost&, const Cost&) = default;
};

struct Solution {
    Sequence sequence;
    Cost cost = Cost::worst();

    friend bool operator==(const Solution&, const Solution&) = default;
};

/// The size of a container as an int, which is how positions are counted.
template <class Container>
constexpr int count_of(const Container& items) {
    return static_cast<int>(items.size());
}

/// The jobs 0, 1, ..., jobs - 1.
Sequence identity_sequence(int jobs);

/// Whether `sequence` holds each of the jobs 0 to jobs - 1 exactly once.
bool is_permutation(Jobs sequence, int jobs);

/// Where `job` stands in a sequence that holds it.
int position_of(Jobs sequence, Job job);

/// Takes the job at `from` out and puts it back so that it stands at `to`.
void move_job(Sequence& sequence, int from, int to);

}  // namespace flowisle
