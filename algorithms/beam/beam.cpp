#include <flowisle/algorithms/beam/beam.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/team.hpp>

#include <algorithm>
#include <atomic>
#include <limits>

namespace flowisle {
namespace {

// Lines of descent die out quickly, so the trail rarely needs more than this for each node.
constexpr int kTrailLevels = 24;
// Operations on one machine that a thread takes at a time: some tens of microseconds.
constexpr int kChunkOperations = 100'000;
constexpr int kPrefetchDistance = 4;
// Passing over nodes of the same jobs thins a level, so more candidates are ranked than kept.
constexpr int kDistinctSurplus = 2;

std::size_t trail_steps(int jobs, int width) {
    return static_cast<std::size_t>(std::min(jobs + 2, kTrailLevels)) * width +
           64 * std::size_t(jobs);
}

}  // namespace

Beam::Beam(const Problem& problem, int threads, double megabytes)
    : narrow_(narrow(problem)),
      columns_(narrow_.instance),
      tree_(objective() == Objective::makespan ? makespan_tree(narrow_.instance, columns_)
                                               : sum_tree(narrow_.instance, columns_)),
      level_(columns_, problem.jobs()),
      workers_(threads, {.guides = std::vector<float>(Columns::padded(problem.jobs()))}) {
    const std::size_t trail = kTrailLevels * (sizeof(Step) + sizeof(std::int32_t));
    const std::size_t shortlist = sizeof(std::uint64_t) * 4 * kDistinctSurplus;
    const auto bytes = tree_->node_bytes() + level_.node_bytes() + trail + shortlist;
    const double fitting = megabytes * 1e6 / static_cast<double>(bytes);
    widest_ = static_cast<int>(std::clamp<double>(fitting, 1, level_.most_nodes()));
}

int Beam::width_for(double seconds) const {
    const int jobs = narrow_.instance.jobs;
    return pace_.width(Pace::descent_work(jobs, jobs), seconds, 1 << 28);
}

std::int64_t Beam::evaluations_per_width() const {
    const std::int64_t jobs = narrow_.instance.jobs;
    return jobs * (jobs + 1) / (objective() == Objective::makespan ? 1 : 2);
}

PassResult Beam::pass(const PassPlan& plan, Deadline& deadline) {
    const int jobs = narrow_.instance.jobs;
    const int most = std::min(plan.width, widest_);
    const bool exact = narrow_.unit == 1;
    const Time limit = exact ? plan.limit.objective : std::numeric_limits<Time>::max();
    const double end = now() + plan.seconds.value_or(0);
    tree_->start_pass(plan.guide, limit, most);
    level_.start_pass(most);
    trail_.reset(trail_steps(jobs, most));

    PassResult result{.exhaustive = exact};
    for (int depth = 0; depth < jobs && level_.size() > 0; ++depth) {
        const double began = now();
        const double work = level_.size() * Pace::node_work(columns_.padded());
        int width = most;
        if (plan.seconds) {
            width =
                pace_.width(Pace::descent_work(jobs - depth, columns_.padded()), end - began, most);
        }
        width = trail_.make_room(width);
        shortlist_.reset(plan.distinct ? kDistinctSurplus * width : width);

        const std::optional<std::int64_t> children = expand(depth, deadline);
        if (!children) {
            result.sequence = trail_.sequence(0, level_.open_jobs(0));
            result.exhaustive = false;
            return result;
        }
        result.width = std::max(result.width, width);
        const int sides = objective() == Objective::makespan ? 2 : 1;
        result.evaluations += std::int64_t{level_.size()} * (jobs - depth) * sides;

        level_.descend(shortlist_.ranking(), width, plan.distinct && *children > width);
        trail_.add_level(level_.steps());
        result.exhaustive = result.exhaustive && level_.size() == *children;
        pace_.observe(work, now() - began);
    }
    result.sequence = best_leaf(limit);
    return result;
}

std::optional<std::int64_t> Beam::expand(int depth, Deadline& deadline) {
    const int nodes = level_.size();
    const double operations = Pace::node_work(columns_.padded()) * narrow_.instance.machines;
    const int chunk = std::max(1, static_cast<int>(kChunkOperations / operations));
    tree_->open_level(depth, nodes);

    std::atomic<int> next{0};
    std::atomic<std::int64_t> children{0};
    std::atomic<bool> expired{false};
    const int team = usable_threads(std::min(count_of(workers_), (nodes + chunk - 1) / chunk));
    run_team(team, [&](int member) {
        Worker& worker = workers_[member];
        for (int first = 0; !expired && (first = next.fetch_add(chunk)) < nodes;) {
            children += expand_nodes(depth, {first, std::min(first + chunk, nodes)}, worker);
            if (member == 0 && deadline.expired()) expired = true;
        }
        shortlist_.flush(worker.buffer);
    });
    if (expired) return std::nullopt;
    return children;
}

std::int64_t Beam::expand_nodes(int depth, Range nodes, Worker& worker) {
    const std::span<const Step> steps = level_.steps();
    const std::span<float> guides(worker.guides.data(), columns_.padded());
    // Building a chunk's nodes first lets their serial recurrences overlap.
    for (int node = nodes.first; depth > 0 && node < nodes.last; ++node) {
        if (const int soon = node + kPrefetchDistance; soon < nodes.last) {
            tree_->prefetch(steps[soon].parent);
        }
        level_.grow(node);
        tree_->grow(node, steps[node]);
    }
    std::int64_t children = 0;
    for (int node = nodes.first; node < nodes.last; ++node) {
        const Branching branching =
            tree_->rate(node, level_.open(node), shortlist_.cutoff(), guides.data());
        if (branching.size == 0) continue;
        children += branching.size;
        shortlist_.offer(worker.buffer, guides, level_.branch(node, branching.side));
    }
    return children;
}

Sequence Beam::best_leaf(Time limit) {
    if (level_.size() == 0) return {};
    tree_->open_level(narrow_.instance.jobs, level_.size());
    std::pair best{limit, -1};
    for (int node = 0; node < level_.size(); ++node) {
        tree_->grow(node, level_.steps()[node]);
        best = std::min(best, {tree_->objective(node), node});
    }
    return best.second < 0 ? Sequence{} : trail_.sequence(best.second);
}

}  // namespace flowisle
