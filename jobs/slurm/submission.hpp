// The jobs that one command submits. Their scripts, logs and numbers are kept in DIR/slurm/N.
#pragma once

#include <flowisle/jobs/slurm/script.hpp>

#include <filesystem>
#include <map>

namespace flowisle {

struct SubmittedJob {
    std::string id;
    /// Such as "parts 1-10" or "merge".
    std::string role;
};

/// One call of sbatch.
struct Request {
    std::string role;
    /// A script that has been stored.
    std::string script;
    /// It starts when these jobs have ended, however they ended.
    std::vector<std::string> after{};
    /// The size of an array, whose indices start at 0.
    std::optional<int> tasks{};
    std::vector<std::string> arguments{};
    /// The most tasks that run at once.
    std::optional<int> throttle{};

    /// For an array: the option of sbatch that makes it one.
    std::string array_option() const;
};

/// All or nothing: unless keep() is called, its jobs are cancelled and its files removed.
class Submission {
public:
    /// Changes nothing yet. Throws an InputError for a path that SLURM cannot take.
    explicit Submission(const std::filesystem::path& folder);
    Submission(const Submission&) = delete;
    Submission& operator=(const Submission&) = delete;
    ~Submission();

    /// Absolute, and without links.
    const std::filesystem::path& folder() const { return folder_; }
    /// "slurm/N", as a script sees it.
    const std::string& place() const { return place_; }

    /// Makes the folders. Throws an InputError while earlier jobs of the folder are in the queue.
    void open();
    void store(const std::string& file, const Script& script);
    /// Returns the job's number. Throws what sbatch said, if it refuses.
    std::string submit(const Request& request);
    std::vector<SubmittedJob> keep();

private:
    std::filesystem::path folder_;
    std::string place_;
    std::map<std::string, Script> scripts_;
    std::vector<SubmittedJob> jobs_;
    bool tentative_ = false;
};

/// The jobs of each submission to the folder, oldest first.
std::vector<std::vector<SubmittedJob>> submissions_of(const std::filesystem::path& folder);

}  // namespace flowisle
