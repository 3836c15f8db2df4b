// The no-wait figures of the docs, as Markdown tables. Trials run side by side, one thread each.
//
//   bench_no_wait paper [THREADS]       Tables 3 to 5, and auto in the time of one memetic run
//   bench_no_wait ties [THREADS]        the classes of ten jobs, drawn twenty times over
//   bench_no_wait crossovers [THREADS]  the four crossovers on the same instances
//   bench_no_wait taillard [THREADS]    auto at time factor 2 against the best known values
//   bench_no_wait judge                 memetic by segments against a full pass for every move
#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/framework/numbers.hpp>
#include <flowisle/framework/team.hpp>
#include <flowisle/jobs/trial.hpp>
#include <flowisle/problems/no_wait/generator.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>
#include <flowisle/problems/taillard.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

namespace flowisle {
namespace {

class Sample {
public:
    void add(double value) {
        sum_ += value;
        ++count_;
        least_ = std::min(least_, value);
        most_ = std::max(most_, value);
    }
    double mean() const { return sum_ / count_; }
    double least() const { return least_; }
    double most() const { return most_; }

private:
    double sum_ = 0;
    int count_ = 0;
    double least_ = std::numeric_limits<double>::max();
    double most_ = std::numeric_limits<double>::lowest();
};

using Samples = std::map<std::string, Sample>;

TrialRecord trial(const NoWait& problem, const std::string& algorithm, std::uint64_t seed,
                  const Budget& budget = {}) {
    static const Catalogue catalogue = built_in_catalogue();
    return solve(problem,
                 {.problem = "no-wait", .algorithm = algorithm, .budget = budget, .seed = seed},
                 catalogue);
}

double gap(double value, double reference) { return 100 * (value - reference) / reference; }

Samples study_class(NoWaitClass kind) {
    Samples row;
    for (const Instance& instance : no_wait_instances(kind, 1)) {
        const NoWait problem(instance);
        const double bound = problem.value(*problem.lower_bound());
        Sample objectives;
        Sample seconds;
        for (int seed = 1; seed <= 10; ++seed) {
            const TrialRecord run = trial(problem, "memetic", seed);
            objectives.add(run.objective);
            seconds.add(run.seconds);
            row["start"].add(gap(run.figures.at("initial_objective"), bound));
            row["generations"].add(static_cast<double>(run.iterations));
            row["share"].add(100 * run.figures.at("local_search_share"));
        }
        const double automatic = trial(problem, "auto", 1, {.seconds = seconds.mean()}).objective;
        row["seconds"].add(seconds.mean());
        row["memetic"].add(gap(objectives.least(), bound));
        row["bih"].add(gap(trial(problem, "bih", 1).objective, bound));
        row["auto"].add(gap(automatic, bound));
        row["auto over memetic"].add(gap(automatic, objectives.least()));
    }
    return row;
}

void paper(int threads) {
    const std::vector<NoWaitClass> classes = no_wait_classes();
    std::vector<Samples> rows(classes.size());
    run_tasks(count_of(rows), threads, [&](int k, int) { rows[k] = study_class(classes[k]); });
    fmt::print("| m | n | R_max | start | generations | memetic | bih | ms | in RAI | auto |\n");
    fmt::print("|---|---|---|---|---|---|---|---|---|---|\n");
    int wins = 0;
    int ties = 0;
    std::map<int, Samples> by_jobs;
    for (int k = 0; k < count_of(rows); ++k) {
        Samples& row = rows[k];
        fmt::print(
            "| {} | {} | {} | {:.2f} | {:.0f} | {:.2f} ({:.2f}) | {:.2f} ({:.2f}) | {:.1f} "
            "| {:.0f} | {:.2f} |\n",
            classes[k].machines, classes[k].jobs, classes[k].max_release, row["start"].mean(),
            row["generations"].mean(), row["memetic"].mean(), row["memetic"].most(),
            row["bih"].mean(), row["bih"].most(), 1000 * row["seconds"].mean(), row["share"].mean(),
            row["auto"].mean());
        wins += row["memetic"].mean() < row["bih"].mean() ? 1 : 0;
        ties += row["memetic"].mean() == row["bih"].mean() ? 1 : 0;
        by_jobs[classes[k].jobs]["class"].add(row["auto over memetic"].mean());
        by_jobs[classes[k].jobs]["instance"].add(row["auto over memetic"].most());
    }
    fmt::print("\nmemetic beats bih in {} of {} classes and ties in {}\n", wins, rows.size(), ties);
    for (auto& [jobs, over] : by_jobs) {
        fmt::print(
            "{} jobs, auto over the best of ten: mean {:+.2f}%, worst class {:+.2f}%, worst "
            "instance {:+.2f}%\n",
            jobs, over["class"].mean(), over["class"].most(), over["instance"].most());
    }
}

// By Held and Karp's recursion, which holds since an earlier start never does harm.
double optimum_of(const NoWait& problem) {
    const Arcs& arcs = problem.arcs();
    const int sets = 1 << problem.jobs();
    constexpr Time kNever = std::numeric_limits<Time>::max() / 2;
    std::vector start(sets, std::vector<Time>(arcs.nodes(), kNever));
    start[0][arcs.depot()] = 0;
    for (int set = 1; set < sets; ++set) {
        for (Job job = 0; job < problem.jobs(); ++job) {
            for (Job last = 0; (set >> job & 1) != 0 && last < arcs.nodes(); ++last) {
                const Time reached = arcs.next_start(last, start[set ^ 1 << job][last], job);
                start[set][job] = std::min(start[set][job], reached);
            }
        }
    }
    Time least = kNever;
    for (Job job = 0; job < problem.jobs(); ++job) {
        least = std::min(least, start.back()[job] + arcs(job, arcs.depot()));
    }
    return problem.value(least);
}

// Where bih is optimal on all five instances nothing can beat it, and that depends on the draw.
void ties(int threads) {
    std::vector<std::string> lines(20);
    run_tasks(count_of(lines), threads, [&](int draw, int) {
        const int seed = 1 + 5 * draw;
        int wins = 0;
        int unbeatable = 0;
        for (const NoWaitClass kind : no_wait_classes()) {
            if (kind.jobs > 10) continue;
            Samples sums;
            for (const Instance& instance : no_wait_instances(kind, seed)) {
                const NoWait problem(instance);
                Sample runs;
                for (int run = 1; run <= 10; ++run)
                    runs.add(trial(problem, "memetic", run).objective);
                sums["memetic"].add(runs.least());
                sums["bih"].add(trial(problem, "bih", 1).objective);
                sums["optimum"].add(optimum_of(problem));
            }
            wins += sums["memetic"].mean() < sums["bih"].mean() ? 1 : 0;
            unbeatable += sums["optimum"].mean() == sums["bih"].mean() ? 1 : 0;
        }
        lines[draw] = fmt::format("| {} | {} | {} |\n", seed, wins, unbeatable);
    });
    fmt::print("| seed | memetic wins, of 18 | bih is optimal |\n|---|---|---|\n");
    for (const std::string& line : lines) fmt::print("{}", line);
}

void crossovers(int threads) {
    const std::vector<NoWaitClass> classes = no_wait_classes();
    fmt::print("| crossover | gap, n = 10 | 50 | 100 | CPU ms, n = 10 | 50 | 100 |\n");
    fmt::print("|---|---|---|---|---|---|---|\n");
    for (const std::string name : {"pmx", "ox", "dpx", "sax"}) {
        std::vector<Samples> rows(classes.size());
        run_tasks(count_of(rows), threads, [&](int k, int) {
            for (const Instance& instance : no_wait_instances(classes[k], 1)) {
                const NoWait problem(instance);
                for (const int seed : {1, 2}) {
                    const TrialRecord run = trial(problem, "memetic:crossover=" + name, seed);
                    rows[k]["gap"].add(gap(run.objective, *run.lower_bound));
                    rows[k]["ms"].add(1000 * run.cpu_seconds);
                }
            }
        });
        fmt::print("| {} |", name);
        for (const char* measure : {"gap", "ms"}) {
            std::map<int, Sample> by_jobs;
            for (int k = 0; k < count_of(rows); ++k) {
                by_jobs[classes[k].jobs].add(rows[k][measure].mean());
            }
            for (const auto& size : by_jobs) fmt::print(" {:.2f} |", size.second.mean());
        }
        fmt::print("\n");
    }
}

void taillard(int threads) {
    std::vector<Instance> instances;
    for (const std::string& name : built_in_names()) instances.push_back(*built_in_instance(name));
    // The longest first, so that the threads end together.
    std::reverse(instances.begin(), instances.end());
    std::vector<TrialRecord> runs(instances.size());
    run_tasks(count_of(runs), threads, [&](int k, int) {
        const double seconds = instances[k].jobs * instances[k].machines / 1000.0;
        runs[k] = trial(NoWait(instances[k]), "auto", 1, {.seconds = seconds});
    });
    std::map<std::pair<int, int>, Samples> sizes;
    Sample all;
    for (int k = 0; k < count_of(runs); ++k) {
        const double excess =
            gap(runs[k].objective, *default_catalogue().best_known("no-wait", instances[k].name));
        Samples& size = sizes[{instances[k].jobs, instances[k].machines}];
        size["gap"].add(excess);
        size["reached"].add(excess <= 0 ? 100 : 0);
        size["ms"].add(1000 * runs[k].trajectory.back().seconds);
        all.add(excess);
    }
    fmt::print("| size | mean gap | worst gap | at the best known | ms to its best |\n");
    fmt::print("|---|---|---|---|---|\n");
    for (auto& [size, row] : sizes) {
        fmt::print("| {}x{} | {:.4f}% | {:.4f}% | {:.0f}% | {:.1f} |\n", size.first, size.second,
                   row["gap"].mean(), row["gap"].most(), row["reached"].mean(), row["ms"].mean());
    }
    fmt::print("\nmean gap {:.4f}%, least {:.4f}%\n", all.mean(), all.least());
}

void judge() {
    fmt::print("| instance | full pass, ms | segments, ms | ratio |\n|---|---|---|---|\n");
    for (const int jobs : {100, 1000}) {
        for (const Time max_release : {0, 500, 5 * jobs + 500}) {
            const NoWait problem(no_wait_instance({jobs, 5, max_release}, 1));
            const Budget budget{.iterations = jobs == 100 ? 153 : 10};
            Samples ms;
            for (int repeat = 0; repeat < 3; ++repeat) {
                const TrialRecord slow = trial(problem, "memetic:judge=full-pass", 1, budget);
                const TrialRecord fast = trial(problem, "memetic", 1, budget);
                if (slow.sequence != fast.sequence) throw std::logic_error("the searches differ");
                ms["slow"].add(1000 * slow.seconds);
                ms["fast"].add(1000 * fast.seconds);
            }
            fmt::print("| {} | {:.0f} | {:.0f} | {:.2f} |\n", problem.instance().name,
                       ms["slow"].least(), ms["fast"].least(),
                       ms["slow"].least() / ms["fast"].least());
        }
    }
}

}  // namespace
}  // namespace flowisle

int main(int count, char** words) {
    using namespace flowisle;
    const std::string study = count > 1 ? words[1] : "";
    const auto threads =
        count > 2 ? static_cast<int>(parse_integer("THREADS", words[2], 1, 1024)) : 1;
    if (study == "paper") {
        paper(threads);
    } else if (study == "ties") {
        ties(threads);
    } else if (study == "crossovers") {
        crossovers(threads);
    } else if (study == "taillard") {
        taillard(threads);
    } else if (study == "judge") {
        judge();
    } else {
        fmt::print(stderr, "usage: bench_no_wait paper|ties|crossovers|taillard|judge [THREADS]\n");
        return 2;
    }
}
