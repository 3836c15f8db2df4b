// Tells `status` how many CPUs are at work on a folder. It is no lock: nothing else reads it.
#pragma once

#include <cstdint>
#include <filesystem>

namespace flowisle {

/// A small file that exists, and is kept fresh, for as long as a run lasts.
class Heartbeat {
public:
    /// Also deletes the files of runs that are gone.
    Heartbeat(const std::filesystem::path& folder, std::int64_t cpus);
    Heartbeat(const Heartbeat&) = delete;
    Heartbeat& operator=(const Heartbeat&) = delete;
    ~Heartbeat();

    /// Touches the disk only now and then.
    void beat();

private:
    std::filesystem::path file_;
    std::int64_t cpus_;
    double next_ = 0;
};

/// The CPUs of all runs that are under way in the folder.
std::int64_t cpus_at_work(const std::filesystem::path& folder);

}  // namespace flowisle
