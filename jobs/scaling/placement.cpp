#include <flowisle/jobs/scaling/placement.hpp>

#include <flowisle/jobs/launch.hpp>

#include <sched.h>

#include <algorithm>
#include <map>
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

std::vector<std::vector<int>> of_all(Communicator& ranks, const std::vector<int>& cpus) {
    std::vector<std::vector<int>> lists;
    for (const Bytes& list : ranks.all_gather(pack(cpus)))
        lists.push_back(unpack<std::vector<int>>(list));
    return lists;
}

}  // namespace

Placement placement_on_host(const std::vector<std::vector<int>>& masks, int threads, double cpus) {
    if (count_of(masks) * threads > cpus) return Placement::oversubscribed;
    std::map<int, int> users;
    for (const auto& mask : masks) {
        for (const int cpu : mask) ++users[cpu];
    }
    for (const auto& mask : masks) {
        double share = 0;
        for (const int cpu : mask) share += 1.0 / users[cpu];
        if (share + 1e-6 < threads) return Placement::badly_bound;
    }
    return Placement::sound;
}

Placement placement_of(Communicator& ranks, int threads) {
    Communicator host = ranks.split_by_host();
    std::set<int> reach;
    for (const auto& cpus : of_all(host, cpus_within_reach()))
        reach.insert(cpus.begin(), cpus.end());
    const double cpus = std::min<double>(count_of(reach), cpu_quota().value_or(count_of(reach)));
    const Placement here = placement_on_host(of_all(host, allowed_cpus()), threads, cpus);
    if (ranks.sum(here == Placement::oversubscribed ? 1 : 0) > 0) return Placement::oversubscribed;
    return ranks.sum(here == Placement::badly_bound ? 1 : 0) > 0 ? Placement::badly_bound
                                                                 : Placement::sound;
}

}  // namespace flowisle
