// The whole insertion neighbourhood for new orders and for Z, on each instruction set and on two
// threads, against scalar code with the papers' accelerations.
//
//   bench_rescheduling [JOBS MACHINES]...
#include <flowisle/algorithms/new_orders/initial_solution.hpp>
#include <flowisle/algorithms/new_orders/recipe.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/simd.hpp>
#include <flowisle/problems/disruption/shop.hpp>
#include <flowisle/problems/makespan/makespan.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace flowisle {
namespace {

/// Taillard's acceleration, with tails cut at each order's last job.
class TwoTails {
public:
    explicit TwoTails(const NewOrders& problem)
        : problem_(problem),
          machines_(problem.instance().machines),
          times_(problem.instance().processing.begin(), problem.instance().processing.end()),
          heads_(times_.size() + machines_),
          old_tails_(heads_),
          new_tails_(heads_) {}

    Cost best_insertion(Jobs partial, Job job, Cost best) {
        const int m = machines_;
        const int length = count_of(partial);
        for (int row = 0; row < length; ++row) {
            const int* times = &times_[partial[row] * m];
            int* head = &heads_[row * m];
            for (int i = 0, end = 0; i < m; ++i)
                head[m + i] = end = std::max(end, head[i]) + times[i];
        }
        const int old_cut = fill_tails(partial, true, old_tails_);
        const int new_cut = fill_tails(partial, false, new_tails_);
        const int* times = &times_[job * m];
        for (int cut = 0; cut <= length; ++cut) {
            const int* head = &heads_[cut * m];
            const int* old_tail = &old_tails_[std::min(cut, old_cut) * m];
            const int* new_tail = &new_tails_[std::min(cut, new_cut) * m];
            int old_end = 0;
            int new_end = 0;
            for (int i = 0, end = 0; i < m; ++i) {
                end = std::max(end, head[i]) + times[i];
                old_end = std::max(old_end, end + old_tail[i]);
                new_end = std::max(new_end, end + new_tail[i]);
            }
            if (!problem_.is_old(job) && cut >= old_cut) old_end = heads_[old_cut * m + m - 1];
            if (problem_.is_old(job) && cut >= new_cut) new_end = heads_[new_cut * m + m - 1];
            best = std::min(best, problem_.cost_at(old_end, new_end));
        }
        return best;
    }

private:
    // Returns the cut after the order's last job.
    int fill_tails(Jobs partial, bool old, std::vector<int>& tails) const {
        const int m = machines_;
        int cut = count_of(partial);
        while (cut > 0 && problem_.is_old(partial[cut - 1]) != old) --cut;
        std::fill_n(&tails[cut * m], m, 0);
        for (int row = cut - 1; row >= 0; --row) {
            const int* times = &times_[partial[row] * m];
            int* tail = &tails[row * m];
            for (int i = m - 1, rest = 0; i >= 0; --i) {
                tail[i] = rest = std::max(rest, tail[m + i]) + times[i];
            }
        }
        return cut;
    }

    const NewOrders& problem_;
    int machines_;
    std::vector<int> times_, heads_, old_tails_, new_tails_;
};

/// Evaluates each position from the heads of its prefix, and leaves it once it cannot win. Every
/// job must have a planned start.
class PrefixReuse {
public:
    explicit PrefixReuse(const Rescheduling& problem)
        : problem_(problem),
          machines_(problem.instance().machines),
          times_(problem.instance().processing.begin(), problem.instance().processing.end()),
          heads_(machines_),
          front_(machines_) {
        for (const auto& starts : problem.situation().planned) {
            for (const Time start : starts) planned_.push_back(static_cast<int>(start));
        }
    }

    Cost best_insertion(Jobs partial, Job job, Cost best) {
        const Situation& situation = problem_.situation();
        std::copy(situation.front.begin(), situation.front.end(), heads_.begin());
        const Criteria least{problem_.criteria(partial).makespan, 0};
        std::int64_t prefix = situation.fixed_instability;
        for (int cut = 0; cut <= count_of(partial); ++cut) {
            const std::int64_t spare = problem_.spare_instability(least, best);
            std::int64_t moved = prefix + append(heads_.data(), job, front_.data());
            for (int row = cut; row < count_of(partial) && moved <= spare; ++row) {
                moved += append(front_.data(), partial[row], front_.data());
            }
            if (moved <= spare) {
                best = std::min(best, Cost::of(problem_.objective({front_.back(), moved})));
            }
            if (cut < count_of(partial))
                prefix += append(heads_.data(), partial[cut], heads_.data());
        }
        return best;
    }

private:
    int append(const int* before, Job job, int* after) const {
        const int* times = &times_[job * machines_];
        const int* planned = &planned_[job * machines_];
        const int tolerance = static_cast<int>(problem_.tolerance());
        int end = static_cast<int>(problem_.situation().ready[job]);
        int moved = 0;
        for (int i = 0, machines = machines_; i < machines; ++i) {
            const int start = std::max(end, before[i]);
            moved += std::abs(start - planned[i]) > tolerance;
            after[i] = end = start + times[i];
        }
        return moved;
    }

    const Rescheduling& problem_;
    int machines_;
    std::vector<int> times_, planned_, heads_, front_;
};

/// The least time of a few repetitions in microseconds, for each of two sequences that differ at
/// both ends, so that no table carries over. `costs` is the sum of what the scans found.
template <class Scan>
double microseconds(Sequence sequence, Time& costs, const Scan& scan) {
    double least = 1e9;
    const double began = now();
    for (int repetition = 0; repetition < 2 || now() < began + 0.05; ++repetition) {
        const double start = now();
        costs = 0;
        for (int turn = 0; turn < 2; ++turn) {
            std::swap(sequence[0], sequence[1]);
            std::swap(sequence.rbegin()[0], sequence.rbegin()[1]);
            const Cost cost = scan(sequence);
            costs += cost.violation + cost.objective;
        }
        least = std::min(least, now() - start);
    }
    return least * 1e6 / 2;
}

template <class Scalar, class Kind>
void measure(const char* name, const Kind& problem, const Sequence& sequence) {
    Scalar scalar(problem);
    Time expected = 0;
    const double baseline = microseconds(sequence, expected, [&](const Sequence& whole) {
        Cost best = Cost::worst();
        Sequence partial(whole.begin() + 1, whole.end());
        for (int from = 0; from < count_of(whole); ++from) {
            if (from > 0) partial[from - 1] = whole[from - 1];
            best = scalar.best_insertion(partial, whole[from], best);
        }
        return best;
    });
    fmt::print("{} {}x{}: baseline {:.0f} us", name, problem.jobs(), problem.instance().machines,
               baseline);
    const auto compare = [&](const std::string& label, int threads) {
        Scans scans(problem, threads);
        Time found = 0;
        const double time = microseconds(sequence, found, [&](const Sequence& whole) {
            return scans.best_move(whole, {0, count_of(whole)}, Cost::worst()).cost;
        });
        if (found != expected) throw std::logic_error("a kernel disagrees with the scalar code");
        fmt::print(" | {} {:.1f}x", label, baseline / time);
    };
    for (const char* simd : {"scalar", "sse4", "avx2", "avx512"}) {
        limit_simd(simd);
        if (simd_in_use() == simd) compare(simd, 1);
    }
    compare("two threads", 2);
    fmt::print("\n");
}

void measure(int jobs, int machines) {
    Random rng(1);
    Instance instance{.name = "random", .jobs = jobs, .machines = machines};
    for (int cell = 0; cell < jobs * machines; ++cell)
        instance.processing.push_back(rng.between(1, 99));
    Deadline never;

    const NewOrders orders(with_new_orders(instance));
    Scans order_scans(orders);
    Solution solution = initial_feasible_solution(order_scans, never);
    descend_by_blocks(solution, order_scans, rng, never);
    measure<TwoTails>("new orders", orders, solution.sequence);

    const Makespan makespan(instance);
    Scans makespan_scans(makespan);
    Shop shop(instance, neh(makespan_scans, never).sequence, {});
    shop.disrupt(std::vector<Event>{{0, Event::Kind::breakdown, 50, 0}});
    measure<PrefixReuse>("Z", shop.problem(), identity_sequence(jobs));
}

}  // namespace
}  // namespace flowisle

int main(int argc, char** argv) {
    std::vector<std::string> sizes(argv + 1, argv + argc);
    if (sizes.empty()) sizes = {"20", "20", "50", "20", "100", "20", "200", "20", "500", "20"};
    for (std::size_t index = 0; index + 1 < sizes.size(); index += 2) {
        flowisle::measure(std::stoi(sizes[index]), std::stoi(sizes[index + 1]));
    }
}
