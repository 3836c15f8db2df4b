// The time and memory of a report on a large campaign, beside those of only reading its results.
// The large campaign repeats the replicates of a real one, so its trajectories are real.
//
//   bench_report RESULTS NEW_FOLDER [TRIALS]
#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/cli/program.hpp>
#include <flowisle/storage/folder.hpp>

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <utility>

namespace flowisle {
namespace {

namespace fs = std::filesystem;

void write_repeated(const fs::path& source, const fs::path& file, int wanted) {
    Results results = read_results(source);
    const int copies = (wanted - 1) / count_of(results.trials) + 1;
    for (ExperimentRecord& experiment : results.experiments) experiment.replicates *= copies;
    for (const TrialRecord& trial : std::exchange(results.trials, {})) {
        for (int k = 1; k <= copies; ++k) {
            results.trials.emplace_back(trial).replicate = (trial.replicate - 1) * copies + k;
        }
    }
    write_results(file, results);
    fmt::print("{} trials in {} MB\n", results.trials.size(), fs::file_size(file) / 1'000'000);
}

// In a process of its own, so that each step has its own peak of memory.
void measure(std::string_view step, const std::function<int()>& work) {
    const auto start = std::chrono::steady_clock::now();
    std::fflush(stdout);
    if (fork() == 0) std::exit(work());
    int status = 1;
    rusage usage{};
    wait4(-1, &status, 0, &usage);
    if (status != 0) std::exit(1);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    fmt::print("{:<7} {:5.1f} s {:5} MB\n", step, took.count(), usage.ru_maxrss * 1024 / 1'000'000);
}

}  // namespace
}  // namespace flowisle

int main(int argc, char** argv) {
    using namespace flowisle;
    if (argc < 3 || !fs::create_directory(argv[2])) {
        fmt::print(stderr, "usage: bench_report RESULTS NEW_FOLDER [TRIALS]\n");
        return 2;
    }
    const fs::path folder = argv[2];
    measure("write", [&] {
        write_repeated(argv[1], published_file(folder), argc > 3 ? std::stoi(argv[3]) : 100'000);
        return 0;
    });
    measure("read", [&] { return read_results(folder).trials.empty() ? 1 : 0; });
    measure("report", [&] {
        std::string command = "report";
        std::array words{argv[0], command.data(), argv[2]};
        if (std::freopen((folder / "summary.txt").c_str(), "w", stdout) == nullptr) return 1;
        return run_program(count_of(words), words.data(), built_in_catalogue());
    });
    const auto bytes = static_cast<double>(fs::file_size(folder / "report" / "index.html"));
    fmt::print("page    {:5.1f} MB\n", bytes / 1e6);
}
