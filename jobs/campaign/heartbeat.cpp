#include <flowisle/jobs/campaign/heartbeat.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/storage/pending_file.hpp>

#include <fstream>
#include <vector>

namespace flowisle {
namespace {

namespace fs = std::filesystem;

constexpr double kInterval = 30;
// Generous, since the hosts' clocks differ and network file systems cache times.
constexpr std::chrono::seconds kPatience{180};

std::vector<fs::path> heartbeats(const fs::path& folder) {
    std::vector<fs::path> files;
    std::error_code absent;
    for (const fs::path& file : fs::directory_iterator(folder / "segments", absent)) {
        if (file.extension() == ".running") files.push_back(file);
    }
    return files;
}

}  // namespace

Heartbeat::Heartbeat(const fs::path& folder, std::int64_t cpus)
    : file_(folder / "segments" / (unique_name() + ".running")), cpus_(cpus) {
    for (const fs::path& file : heartbeats(folder)) {
        std::error_code ignored;
        if (is_abandoned(file, kPatience)) fs::remove(file, ignored);
    }
    beat();
}

Heartbeat::~Heartbeat() {
    std::error_code ignored;
    fs::remove(file_, ignored);
}

void Heartbeat::beat() {
    if (now() < next_) return;
    next_ = now() + kInterval;
    std::ofstream(file_) << cpus_ << '\n';
}

std::int64_t cpus_at_work(const fs::path& folder) {
    std::int64_t total = 0;
    for (const fs::path& file : heartbeats(folder)) {
        int cpus = 0;
        if (!is_abandoned(file, kPatience) && std::ifstream(file) >> cpus) total += cpus;
    }
    return total;
}

}  // namespace flowisle
