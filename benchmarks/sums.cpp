// The scans of flowtime and tardiness on each instruction set, against careful scalar code, and
// then ECH2 on each instruction set and on two threads.
//
//   bench_sums [JOBS MACHINES]...
#include <flowisle/algorithms/flowtime/heuristics.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/sums/generator.hpp>
#include <flowisle/problems/sums/sums.hpp>
#include <flowisle/problems/taillard.hpp>

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <string>

namespace flowisle {
namespace {

/// The usual acceleration: every position of a job is evaluated from the heads of its prefix.
class PrefixReuse {
public:
    explicit PrefixReuse(const LatenessSum& problem)
        : machines_(problem.instance().machines),
          times_(problem.instance().processing.begin(), problem.instance().processing.end()),
          due_(problem.due().begin(), problem.due().end()),
          heads_(machines_),
          front_(machines_) {}

    /// With `abandon`, a position is left once its sum so far cannot win.
    template <bool abandon>
    Time best_insertion(Jobs partial, Job job) {
        std::fill(heads_.begin(), heads_.end(), 0);
        Time best = std::numeric_limits<Time>::max();
        Time prefix = 0;
        for (int position = 0; position <= count_of(partial); ++position) {
            Time sum = prefix + append(heads_.data(), job, front_.data());
            for (int row = position; row < count_of(partial) && (!abandon || sum < best); ++row) {
                sum += append(front_.data(), partial[row], front_.data());
            }
            best = std::min(best, sum);
            if (position < count_of(partial))
                prefix += append(heads_.data(), partial[position], heads_.data());
        }
        return best;
    }

private:
    int append(const int* before, Job job, int* after) const {
        const int machines = machines_;
        const int* const times = &times_[job * machines];
        int end = 0;
        for (int machine = 0; machine < machines; ++machine) {
            after[machine] = end = std::max(end, before[machine]) + times[machine];
        }
        return std::max(0, end - due_[job]);
    }

    int machines_;
    std::vector<int> times_;
    std::vector<int> due_;
    std::vector<int> heads_;
    std::vector<int> front_;
};

/// The least CPU time of a few repetitions, in microseconds for each of the work's `parts`.
template <class Work>
double microseconds(int parts, const Work& work) {
    double least = std::numeric_limits<double>::max();
    double spent = 0;
    for (int repetition = 0; repetition < 2 || spent < 0.02; ++repetition) {
        const double start = thread_cpu_seconds();
        work();
        const double seconds = thread_cpu_seconds() - start;
        spent += seconds;
        least = std::min(least, seconds);
    }
    return least * 1e6 / parts;
}

void measure(const char* name, const LatenessSum& problem) {
    // The scans see what a search gives them: NEH's sequence after a descent.
    Scans scans(problem);
    Deadline never;
    Random rng(1);
    Solution solution = neh(scans, never);
    descend_by_insertion(solution, scans, rng, never);

    // Each scan has another job taken out, so no table carries over whole.
    constexpr int kSamples = 16;
    std::vector<Sequence> partials;
    Sequence removed;
    for (int sample = 0; sample < kSamples; ++sample) {
        Solution partial = solution;
        removed.push_back(remove_random_jobs(partial, 1, rng)[0]);
        partials.push_back(partial.sequence);
    }
    const auto time_insertions = [&](Time& checksum, const auto& best_insertion) {
        return microseconds(kSamples, [&] {
            checksum = 0;
            for (int sample = 0; sample < kSamples; ++sample)
                checksum += best_insertion(partials[sample], removed[sample]);
        });
    };

    PrefixReuse scalar(problem);
    Time expected = 0;
    const double abandoning = time_insertions(
        expected, [&](Jobs partial, Job job) { return scalar.best_insertion<true>(partial, job); });
    const double plain = time_insertions(expected, [&](Jobs partial, Job job) {
        return scalar.best_insertion<false>(partial, job);
    });
    const int jobs = problem.jobs();
    fmt::print("{} {}x{}: prefix reuse {:.1f} us a job, {:.1f} us if it abandons positions\n", name,
               jobs, problem.instance().machines, plain, abandoning);

    for (const char* simd : {"scalar", "sse4", "avx2", "avx512"}) {
        limit_simd(simd);
        if (simd_in_use() != simd) continue;
        Scans fast(problem);
        Time found = 0;
        const double insertion = time_insertions(found, [&](Jobs partial, Job job) {
            return fast.best_insertion(partial, job).cost.objective;
        });
        if (found != expected) throw std::logic_error("a kernel disagrees with the scalar code");
        const auto time_moves = [&](int block) {
            return microseconds(jobs, [&] {
                for (int first = 0; first < jobs; first += block) {
                    fast.best_move(solution.sequence, {first, std::min(jobs, first + block)},
                                   solution.cost);
                }
            });
        };
        const double single = time_moves(1);
        const double block = time_moves(kBlockSize);
        const double swaps =
            microseconds(1, [&] { fast.best_swap(solution.sequence, solution.cost, never); });
        fmt::print(
            "  {:6} insertion {:7.2f} us {:5.1f}x | move {:7.2f} us {:5.1f}x | in blocks {:7.2f} "
            "us {:5.1f}x | all swaps {:8.1f} us\n",
            simd, insertion, plain / insertion, single, plain / single, block, plain / block,
            swaps);
    }
    limit_simd("auto");
}

/// The least wall time of a few runs of ECH2, each of which must give `expected`.
double ech2_seconds(const Flowtime& problem, int threads, Solution& expected) {
    double least = std::numeric_limits<double>::max();
    for (int repetition = 0; repetition < 3; ++repetition) {
        const double start = now();
        Scans scans(problem, threads);
        Deadline never;
        const Solution found = FlowtimeHeuristics(problem.instance(), scans, never).ech({});
        least = std::min(least, now() - start);
        if (expected.sequence.empty()) expected = found;
        if (found != expected) throw std::logic_error("ECH2 gave two different results");
    }
    return least;
}

void measure_ech2(const char* name) {
    const Flowtime problem(*built_in_instance(name));
    Solution expected;
    double scalar = 0;
    for (const std::string simd : {"scalar", "sse4", "avx2", "avx512"}) {
        limit_simd(simd);
        if (simd_in_use() != simd) continue;
        const double seconds = ech2_seconds(problem, 1, expected);
        if (simd == "scalar") scalar = seconds;
        fmt::print("ech2 {} {:6} {:6.1f} ms {:4.1f}x\n", name, simd, 1e3 * seconds,
                   scalar / seconds);
    }
    const pid_t twin = fork();
    if (twin < 0) throw std::runtime_error("cannot start a second process");
    const double side_by_side = ech2_seconds(problem, 1, expected);
    if (twin == 0) _exit(0);
    waitpid(twin, nullptr, 0);
    const double shared = ech2_seconds(problem, 2, expected);
    fmt::print(
        "ech2 {} two processes {:.1f} ms each, two threads {:.1f} ms: {:.0f}% of their "
        "throughput\n",
        name, 1e3 * side_by_side, 1e3 * shared, 100 * side_by_side / (2 * shared));
}

}  // namespace
}  // namespace flowisle

int main(int argc, char** argv) {
    using namespace flowisle;
    std::vector<std::string> sizes(argv + 1, argv + argc);
    if (sizes.empty()) sizes = {"50", "20", "100", "20", "200", "20", "500", "20"};
    for (std::size_t index = 0; index + 1 < sizes.size(); index += 2) {
        const Instance instance =
            tardiness_instance({std::stoi(sizes[index]), std::stoi(sizes[index + 1]), 0.4, 0.6}, 1);
        measure("flowtime", Flowtime(instance));
        measure("tardiness", Tardiness(instance));
    }
    for (const char* name : {"ta111", "ta112", "ta113"}) measure_ech2(name);
}
