#include <flowisle/framework/cpus.hpp>

#include <flowisle/framework/text.hpp>

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <utility>

namespace flowisle {

// Room for 8,192 CPUs. startup_affinity.cpp fills it in a program; in a shared library it stays
// empty.
std::array<cpu_set_t, 8> startup_affinity{};

namespace {

namespace fs = std::filesystem;

// Empty unless OpenMP binds threads.
std::optional<decltype(startup_affinity)> unbound_mask() {
    auto mask = startup_affinity;
    const bool noted = CPU_COUNT_S(sizeof mask, mask.data()) > 0;
    if (!noted) sched_getaffinity(0, sizeof mask, mask.data());
    if (omp_get_proc_bind() == omp_proc_bind_false) return std::nullopt;
    for (int place = 0; !noted && place < omp_get_num_places(); ++place) {
        std::vector<int> cpus(omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, cpus.data());
        for (const int cpu : cpus) CPU_SET_S(cpu, sizeof mask, mask.data());
    }
    return mask;
}

void unbind() {
    static const auto mask = unbound_mask();
    if (mask) sched_setaffinity(0, sizeof *mask, mask->data());
}

// GCC's OpenMP binds the first thread as it is loaded, and every later thread would inherit that.
[[maybe_unused]] const bool first_thread_unbound = (unbind(), true);

std::optional<double> quota_in(const fs::path& group) {
    double quota = 0;
    double period = 0;
    const bool read = std::ifstream(group / "cpu.max") >> quota >> period ||
                      (std::ifstream(group / "cpu.cfs_quota_us") >> quota &&
                       std::ifstream(group / "cpu.cfs_period_us") >> period);
    return read && quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

std::vector<std::vector<std::string>> fields_of(const fs::path& file, char separator) {
    std::vector<std::vector<std::string>> lines;
    std::ifstream stream(file);
    for (std::string line; std::getline(stream, line);) lines.push_back(split(line, separator));
    return lines;
}

bool lists_cpu(const std::string& controllers) {
    return (',' + controllers + ',').find(",cpu,") != std::string::npos;
}

}  // namespace

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

std::vector<int> allowed_cpus() {
    decltype(startup_affinity) mask{};
    if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return {0};
    std::vector<int> cpus;
    const int count = CPU_COUNT_S(sizeof mask, mask.data());
    for (int cpu = 0; std::ssize(cpus) < count; ++cpu) {
        if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(cpu);
    }
    return cpus;
}

void undo_openmp_binding() {
    thread_local bool done = false;
    if (!std::exchange(done, true)) unbind();
}

std::optional<double> cpu_quota(const fs::path& root) {
    std::optional<double> least;
    // proc(5): a group is "ID:CONTROLLERS:PATH", and a mount is "ID PARENT DEVICE ROOT POINT ...
    // TYPE SOURCE OPTIONS". A container mounts only the part of the tree from ROOT down.
    const auto mounts = fields_of(root / "proc/self/mountinfo", ' ');
    for (const auto& group : fields_of(root / "proc/self/cgroup", ':')) {
        if (group.size() < 3 || !(group[1].empty() || lists_cpu(group[1]))) continue;
        for (const auto& mount : mounts) {
            if (mount.size() < 10) continue;
            const std::string& type = mount.end()[-3];
            if (group[1].empty() ? type != "cgroup2" : type != "cgroup" || !lists_cpu(mount.back()))
                continue;
            fs::path folder = root / fs::path(mount[4]).relative_path();
            for (const fs::path& step : "." / fs::path(group[2]).lexically_relative(mount[3])) {
                if (step == "..") break;
                if (const auto quota = quota_in(folder /= step))
                    least = std::min(*quota, least.value_or(*quota));
            }
        }
    }
    return least;
}

}  // namespace flowisle
