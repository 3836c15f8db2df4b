#include <flowisle/problems/makespan/makespan.hpp>

namespace flowisle {

Cost Makespan::cost(Jobs sequence) const {
    std::vector<Time> front(instance().machines);
    for (const Job job : sequence) append_job(front, instance().times(job));
    return Cost::of(front.back());
}

}  // namespace flowisle
