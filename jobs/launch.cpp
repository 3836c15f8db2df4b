#include <flowisle/jobs/launch.hpp>

#include <flowisle/framework/error.hpp>

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <map>

namespace flowisle {
namespace {

constexpr int kMostCpus = 8192;

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

// 0 if it is not set.
int number_in(const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? 0 : static_cast<int>(std::strtol(text, nullptr, 10));
}

bool under_mpirun() { return is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALNRANKS"); }

}  // namespace

void check_launch(const Communicator& ranks) {
    // mpirun starts its daemons with srun, and its ranks inherit the count of those.
    const int tasks = number_in("SLURM_STEP_NUM_TASKS");
    if (under_mpirun() || tasks <= ranks.size()) return;
    throw InputError(fmt::format(
        "srun started {} tasks, but MPI connects only {}, so each would work alone; launch with "
        "'srun --mpi=pmix' or with mpirun",
        tasks, ranks.size()));
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

std::vector<int> allowed_cpus() {
    std::array<cpu_set_t, kMostCpus / CPU_SETSIZE> mask{};
    if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return {0};
    std::vector<int> cpus;
    const int count = CPU_COUNT_S(sizeof mask, mask.data());
    for (int cpu = 0; count_of(cpus) < count; ++cpu) {
        if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(cpu);
    }
    return cpus;
}

int fair_share(const std::vector<std::vector<int>>& masks, int rank) {
    std::map<int, int> users;
    for (const auto& mask : masks) {
        for (const int cpu : mask) ++users[cpu];
    }
    double share = 0;
    for (const int cpu : masks[rank]) share += 1.0 / users[cpu];
    return std::max(1, static_cast<int>(share + 1e-6));
}

std::optional<double> cpu_quota() {
    double quota = 0;
    double period = 0;
    if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period) return quota / period;
    return std::nullopt;
}

int cpu_share(Communicator& ranks) {
    Communicator host = ranks.split_by_host();
    std::vector<std::vector<int>> masks;
    for (const Bytes& mask : host.all_gather(pack(allowed_cpus()))) {
        masks.push_back(unpack<std::vector<int>>(mask));
    }
    int share = fair_share(masks, host.rank());
    if (const auto quota = cpu_quota()) {
        share = std::min(share, static_cast<int>(*quota / host.size()));
    }
    if (const int limit = number_in("OMP_NUM_THREADS"); limit > 0) share = std::min(share, limit);
    return mpi::simulated() ? 1 : std::max(1, share);
}

std::optional<std::string> binding_warning(int threads) {
    const int cpus = count_of(allowed_cpus());
    if (threads <= cpus) return std::nullopt;
    std::string remedy = fmt::format("ask for at most {}", cpus);
    if (under_mpirun()) {
        remedy = fmt::format("give mpirun '--map-by slot:PE={}' or '--bind-to none'", threads);
    } else if (is_set("SLURM_STEP_NUM_TASKS")) {
        remedy = fmt::format("give srun '--cpus-per-task={}'", threads);
    }
    return fmt::format("{} threads share {} CPU{}, which distorts timings; {}", threads, cpus,
                       cpus == 1 ? "" : "s", remedy);
}

}  // namespace flowisle
