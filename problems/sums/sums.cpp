#include <flowisle/problems/sums/sums.hpp>

#include <flowisle/framework/error.hpp>

#include <algorithm>
#include <cmath>

namespace flowisle {

Cost LatenessSum::cost(Jobs sequence) const {
    std::vector<Time> front(instance().machines);
    Time sum = 0;
    for (const Job job : sequence) {
        sum += std::max<Time>(0, append_job(front, instance().times(job)) - due_[job]);
    }
    return Cost::of(sum);
}

double LatenessSum::temperature_scale() const {
    // Measured on generated instances, so that the usual factor of 0.4 suits iterated greedy.
    return 8 * std::sqrt(jobs()) * Flowshop::temperature_scale();
}

Flowtime::Flowtime(const Instance& instance)
    : LatenessSum(instance, std::vector<Time>(instance.jobs)) {}

Tardiness::Tardiness(const Instance& instance) : LatenessSum(instance, instance.due) {
    if (instance.due.empty()) {
        throw InputError("tardiness needs due dates, and '" + instance.name +
                         "' has none; add \"due\" to it or use 'flowisle generate tardiness'");
    }
}

}  // namespace flowisle
