#include <flowisle/jobs/campaign/plan.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/numbers.hpp>

#include <algorithm>
#include <queue>

namespace flowisle {
namespace {

queue::ResourceClass class_of(const ExperimentRecord& experiment) {
    const SolveOptions options = options_of(experiment, "auto");
    return {ranks_per_trial(experiment), options.threads, options.simd.value_or("auto")};
}

}  // namespace

Part parse_part(const std::string& text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos) throw InputError("--part takes K/N, such as 2/16");
    const auto count = parse_integer("N of --part K/N", text.substr(slash + 1), 1, 1'000'000);
    const auto number = parse_integer("K of --part K/N", text.substr(0, slash), 1, count);
    return {static_cast<int>(number), static_cast<int>(count)};
}

Plan::Plan(const Results& header, const Catalogue& catalogue) {
    for (const ExperimentRecord& experiment : header.experiments) {
        const queue::ResourceClass resource_class = class_of(experiment);
        if (std::ranges::count(classes_, resource_class) == 0) classes_.push_back(resource_class);
    }
    std::ranges::stable_sort(classes_,
                             [](const queue::ResourceClass& a, const queue::ResourceClass& b) {
                                 return std::tie(a.ranks, a.threads) > std::tie(b.ranks, b.threads);
                             });
    std::map<std::string, const InstanceRecord*> instances;
    for (const InstanceRecord& instance : header.instances) instances[instance.name] = &instance;
    // The file that held an instance may have been lost; the next run stores it again.
    static const InstanceRecord lost;

    for (const ExperimentRecord& experiment : header.experiments) {
        if (experiment.replicates <= 0) continue;
        const auto resource_class = std::ranges::find(classes_, class_of(experiment));
        const auto options =
            mapped(experiment.algorithms, [&](auto& name) { return options_of(experiment, name); });
        for (const std::string& name : experiment.instances) {
            const InstanceRecord* instance = instances.contains(name) ? instances[name] : &lost;
            for (std::size_t column = 0; column < options.size(); ++column) {
                cells_.push_back({&experiment, instance, &experiment.algorithms[column], size(),
                                  estimate_trial(catalogue, experiment, options[column], *instance),
                                  static_cast<int>(resource_class - classes_.begin())});
            }
        }
    }
}

const Cell& Plan::cell_at(Place place) const {
    return *std::partition_point(cells_.begin(), cells_.end(),
                                 [&](const Cell& cell) { return cell.end() <= place; });
}

Place Plan::size_of(Part part) const {
    Place count = 0;
    for (const auto& resource_class : missing(std::vector<float>(size(), -1), part))
        count += std::ssize(resource_class);
    return count;
}

int Plan::cpus_of(const Cell& cell) const {
    return classes_[cell.resource_class].ranks * classes_[cell.resource_class].threads;
}

std::vector<queue::PendingTrials> Plan::missing(const std::vector<float>& stored_seconds,
                                                Part part) const {
    auto longest_first = mapped(cells_, [](const Cell& cell) { return &cell; });
    std::ranges::stable_sort(longest_first, [](const Cell* a, const Cell* b) {
        return a->estimate.seconds > b->estimate.seconds;
    });
    // Graham's rule: each trial goes to the part that has the least so far.
    using Load = std::pair<double, int>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
    for (int number = 1; number <= part.count; ++number) loads.emplace(0, number);

    std::vector<queue::PendingTrials> pending(classes_.size());
    for (const Cell* cell : longest_first) {
        for (Place place = cell->first; place < cell->end(); ++place) {
            const auto [load, number] = loads.top();
            loads.pop();
            loads.emplace(load + cell->estimate.seconds * cpus_of(*cell), number);
            if (number == part.number && stored_seconds[place] < 0) {
                pending[cell->resource_class].push_back({place, cell->estimate.seconds});
            }
        }
    }
    return pending;
}

double Plan::cpu_seconds_left(const std::vector<float>& stored_seconds) const {
    struct Account {
        double taken = 0;
        double expected = 0;
        double to_come = 0;
    };
    std::map<const std::string*, Account> by_algorithm;
    double left = 0;
    for (const Cell& cell : cells_) {
        Account& account = by_algorithm[cell.algorithm];
        for (Place place = cell.first; place < cell.end(); ++place) {
            if (stored_seconds[place] >= 0) {
                account.taken += stored_seconds[place];
                account.expected += cell.estimate.seconds;
            } else {
                (cell.estimate.budgeted ? left : account.to_come) +=
                    cell.estimate.seconds * cpus_of(cell);
            }
        }
    }
    for (const auto& [algorithm, account] : by_algorithm) {
        left += account.to_come * (account.expected > 0 ? account.taken / account.expected : 1);
    }
    return left;
}

}  // namespace flowisle
