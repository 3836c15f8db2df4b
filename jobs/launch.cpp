#include <flowisle/jobs/launch.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/transport/launcher.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>

namespace flowisle {
namespace {

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

bool under_mpirun() { return is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALNRANKS"); }

}  // namespace

void check_launch(const Communicator& ranks) {
    if (launch().size <= ranks.size()) return;
    const std::string kind = mpi::srun_kind();
    throw InputError(fmt::format(
        "{} started {} tasks, but MPI connects only {}, so each would work alone; launch with "
        "'srun{}' or with the mpirun of {}. If each task has work of its own, set FLOWISLE_MPI=no",
        under_mpirun() ? "mpirun" : "srun", launch().size, ranks.size(),
        kind.empty() ? "" : " --mpi=" + kind, mpi::library()));
}

Masks gather_masks(Communicator& host, const std::vector<int>& cpus) {
    Masks masks;
    for (const Bytes& mask : host.all_gather(pack(cpus)))
        masks.push_back(unpack<std::vector<int>>(mask));
    return masks;
}

int fair_share(const Masks& masks, int rank) {
    std::map<int, int> users;
    for (const auto& mask : masks) {
        for (const int cpu : mask) ++users[cpu];
    }
    double share = 0;
    for (const int cpu : masks[rank]) share += 1.0 / users[cpu];
    return static_cast<int>(share + 1e-6);
}

int cpu_share(Communicator& ranks) {
    Communicator host = ranks.split_by_host();
    int share = fair_share(gather_masks(host, allowed_cpus()), host.rank());
    if (const auto quota = cpu_quota()) {
        share = std::min(share, static_cast<int>(*quota / host.size()));
    }
    return mpi::simulated() ? 1 : std::max(1, share);
}

int default_threads(Communicator& ranks) {
    const int share = cpu_share(ranks);
    const char* text = std::getenv("OMP_NUM_THREADS");
    const long limit = text == nullptr ? 0 : std::strtol(text, nullptr, 10);
    return limit > 0 && limit < share ? static_cast<int>(limit) : share;
}

std::optional<std::string> binding_warning(int threads) {
    const int cpus = count_of(allowed_cpus());
    if (threads <= cpus) return std::nullopt;
    std::string remedy = fmt::format("ask for at most {}", cpus);
    if (is_set("OMPI_COMM_WORLD_SIZE")) {
        remedy = fmt::format("give mpirun '--map-by slot:PE={}' or '--bind-to none'", threads);
    } else if (under_mpirun()) {
        remedy = "give mpirun '--bind-to none'";
    } else if (is_set("SLURM_STEP_NUM_TASKS")) {
        remedy = fmt::format("give srun '--cpus-per-task={}'", threads);
    }
    return fmt::format("{} threads share {} CPU{}, which distorts timings; {}", threads, cpus,
                       cpus == 1 ? "" : "s", remedy);
}

}  // namespace flowisle
