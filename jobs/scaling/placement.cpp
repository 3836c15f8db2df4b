#include <flowisle/jobs/scaling/placement.hpp>

#include <flowisle/jobs/launch.hpp>

#include <sched.h>

#include <algorithm>
#include <set>
#include <thread>

namespace flowisle {
namespace {

// The CPUs that this rank could have if it were not bound, which a job's or a container's cpuset
// still limits. A thread of its own asks for them, so that our binding stays as it is.
std::vector<int> cpus_within_reach() {
    std::vector<int> cpus;
    std::thread([&] {
        const std::vector<unsigned long> all(128, ~0UL);
        sched_setaffinity(0, all.size() * sizeof all[0],
                          reinterpret_cast<const cpu_set_t*>(all.data()));
        cpus = allowed_cpus();
    }).join();
    return cpus;
}

}  // namespace

Placement placement_on_host(const std::vector<std::vector<int>>& masks, int threads, double cpus) {
    if (count_of(masks) * threads > cpus) return Placement::oversubscribed;
    for (int rank = 0; rank < count_of(masks); ++rank) {
        if (fair_share(masks, rank) < threads) return Placement::badly_bound;
    }
    return Placement::sound;
}

Placement placement_of(Communicator& ranks, int threads) {
    Communicator host = ranks.split_by_host();
    std::set<int> reach;
    for (const auto& cpus : gather_masks(host, cpus_within_reach()))
        reach.insert(cpus.begin(), cpus.end());
    const double cpus = std::min<double>(count_of(reach), cpu_quota().value_or(count_of(reach)));
    const Placement here = placement_on_host(gather_masks(host, allowed_cpus()), threads, cpus);
    if (ranks.sum(here == Placement::oversubscribed ? 1 : 0) > 0) return Placement::oversubscribed;
    return ranks.sum(here == Placement::badly_bound ? 1 : 0) > 0 ? Placement::badly_bound
                                                                 : Placement::sound;
}

}  // namespace flowisle
