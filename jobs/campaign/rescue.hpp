// Saves finished trials after their rank has been killed. Open MPI's mpirun promises its ranks a
// second after SIGTERM, but any further signal cuts that short, and SLURM and `timeout` send
// several.
#pragma once

#include <flowisle/framework/results.hpp>

#include <filesystem>
#include <span>

namespace flowisle {

/// With this flag and a folder, the program runs rescue_trials().
inline constexpr std::string_view kRescueFlag = "--rescue";

/// Copies unsaved trials to a file in memory, which a second process holds too. That one sleeps
/// until this object or this process is gone. Where it cannot be started, nothing is rescued.
class Rescue {
public:
    Rescue(const std::filesystem::path& folder, const Results& plan);
    Rescue(const Rescue&) = delete;
    Rescue& operator=(const Rescue&) = delete;
    ~Rescue();

    void add(std::span<const TrialRecord> trials) const;
    /// All that were added are on the disk.
    void clear() const;

private:
    int file_;
    std::int64_t plan_bytes_ = 0;
    std::optional<int> process_;
};

/// The second process, whose standard input is that file.
void rescue_trials(const std::filesystem::path& folder);

}  // namespace flowisle
