#include <flowisle/problems/no_wait/arcs.hpp>

#include <flowisle/problems/flowshop.hpp>

namespace flowisle {
namespace {

using Cell = Arcs::Cell;

// Jobs times jobs times machines: about a second of filling.
constexpr std::int64_t kMostTableWork = 2'000'000'000;

// Columns that are transposed together: a cache line of each row.
constexpr int kBand = 16;

Time largest(const std::vector<Time>& times) {
    return times.empty() ? 0 : *std::ranges::max_element(times);
}

// Indexed [machine][job]: how long after its start a job reaches a machine.
std::vector<std::vector<Cell>> arrivals(const Instance& instance) {
    std::vector reach(instance.machines + 1, std::vector<Cell>(instance.jobs));
    for (int machine = 0; machine < instance.machines; ++machine) {
        for (Job job = 0; job < instance.jobs; ++job) {
            reach[machine + 1][job] =
                reach[machine][job] + static_cast<Cell>(instance.time(job, machine));
        }
    }
    return reach;
}

// The same maximum as start_delay's, a row at a time so that the compiler can vectorise it.
std::vector<Cell> tabulate(const Instance& instance) {
    const int jobs = instance.jobs;
    const std::size_t nodes = jobs + 1;
    const auto reach = arrivals(instance);
    std::vector<Cell> table(nodes * nodes);
    for (Job from = 0; from < jobs; ++from) {
        Cell* const row = &table[from * nodes];
        for (int machine = 0; machine < instance.machines; ++machine) {
            const Cell leaves = reach[machine + 1][from];
            const Cell* const arrives = reach[machine].data();
            if (instance.setup.empty()) {
                for (Job to = 0; to < jobs; ++to) row[to] = std::max(row[to], leaves - arrives[to]);
                continue;
            }
            for (Job to = 0; to < jobs; ++to) {
                const auto setup = static_cast<Cell>(instance.setup_time(machine, from, to));
                row[to] = std::max(row[to], leaves + setup - arrives[to]);
            }
        }
        row[jobs] = reach.back()[from];
    }
    return table;
}

}  // namespace

Time start_delay(const Instance& instance, Job from, Job to) {
    Time delay = 0;
    Time leaves = 0;
    Time arrives = 0;
    for (int machine = 0; machine < instance.machines; ++machine) {
        leaves += instance.time(from, machine);
        delay = std::max(delay, leaves + instance.setup_time(machine, from, to) - arrives);
        arrives += instance.time(to, machine);
    }
    return delay;
}

Arcs::Arcs(const Instance& instance)
    : instance_(instance),
      depot_(instance.jobs),
      longest_(largest(work_by_job(instance)) + largest(instance.setup)),
      release_(instance.release),
      staggered_(std::adjacent_find(release_.begin(), release_.end(), std::not_equal_to()) !=
                 release_.end()),
      transposed_bands_(nodes() / kBand + 1) {
    release_.resize(nodes());
    const std::int64_t work = std::int64_t{instance.jobs} * instance.jobs * instance.machines;
    if (longest_ <= kLargestCell && work <= kMostTableWork) {
        table_ = tabulate(instance);
        transposed_ = std::make_unique_for_overwrite<Cell[]>(table_.size());
    }
}

Time Arcs::compute(Job from, Job to) const {
    if (from == depot_) return 0;
    return to == depot_ ? instance_.work(from) : start_delay(instance_, from, to);
}

Time Arcs::makespan(Jobs sequence) const {
    Job last = depot_;
    Time start = 0;
    for (const Job job : sequence) {
        start = next_start(last, start, job);
        last = job;
    }
    return start + (*this)(last, depot_);
}

std::span<const Cell> Arcs::entering(Job to) const {
    std::call_once(transposed_bands_[to / kBand], [this, to] {
        const std::size_t size = nodes();
        const std::size_t first = to - to % kBand;
        const std::size_t last = std::min(first + kBand, size);
        for (std::size_t tail = 0; tail < size; ++tail) {
            for (std::size_t head = first; head < last; ++head) {
                transposed_[head * size + tail] = table_[tail * size + head];
            }
        }
    });
    return row(transposed_.get(), to);
}

}  // namespace flowisle
