#include <flowisle/algorithms/beam/beam.hpp>

#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/team.hpp>

#include <algorithm>
#include <atomic>
#include <limits>
#include <utility>

namespace flowisle {
namespace {

// Lines of descent die out quickly, so the trail rarely needs more than this for each node.
constexpr int kTrailLevels = 24;
// Operations on one machine that a thread takes at a time: some tens of microseconds.
constexpr int kChunkOperations = 100'000;
constexpr int kPrefetchDistance = 4;
// Passing over nodes of the same jobs thins a level, so more candidates are ranked than kept.
constexpr int kDistinctSurplus = 2;
// With no more jobs left than this, the order within a side matters too much to merge nodes.
constexpr int kUnmergedLevels = 6;
// What choosing and building a node costs, in columns.
constexpr int kFixedWork = 64;
constexpr int kLearnedFixedWork = 320;

std::size_t trail_steps(int jobs, int width) {
    return static_cast<std::size_t>(std::min(jobs + 2, kTrailLevels)) * width +
           64 * std::size_t(jobs);
}

// How many children pass a learned guide's screening. That costs more with more jobs, and then so
// may the second stage.
int screened_per_node(int open_jobs) { return std::min(5 + open_jobs / 80, 12); }
constexpr int kScreenedBesides = 32;

Sequence jobs_between(const Ends& fixed, int jobs) {
    std::vector<bool> taken(jobs);
    for (const Jobs end : {fixed.prefix, fixed.suffix}) {
        for (const Job job : end) taken[job] = true;
    }
    Sequence open = identity_sequence(jobs);
    std::erase_if(open, [&](Job job) { return taken[job]; });
    return open;
}

Sequence between(const Ends& fixed, Sequence middle) {
    middle.insert(middle.begin(), fixed.prefix.begin(), fixed.prefix.end());
    middle.insert(middle.end(), fixed.suffix.begin(), fixed.suffix.end());
    return middle;
}

}  // namespace

Beam::Beam(const Problem& problem, int threads, double megabytes, Guides guides)
    : narrow_(narrow(problem)),
      columns_(narrow_.instance,
               guides == Guides::learned ? Columns::Precision::coarse : Columns::Precision::exact),
      level_(columns_, problem.jobs()),
      pace_(guides == Guides::learned ? kLearnedFixedWork : kFixedWork),
      workers_(threads, {.guides = std::vector<float>(Columns::padded(problem.jobs()))}),
      megabytes_(megabytes) {
    const bool makespan = objective() == Objective::makespan;
    if (guides == Guides::learned) {
        auto tree = (makespan ? learned_makespan_tree : learned_sum_tree)(
            narrow_.instance, columns_, statistics_.emplace(narrow_));
        learned_ = tree.get();
        tree_ = std::move(tree);
    } else {
        tree_ = (makespan ? makespan_tree : sum_tree)(narrow_.instance, columns_);
    }
}

int Beam::widest(bool with_peers) const {
    const int jobs = narrow_.instance.jobs;
    std::size_t bytes = tree_->node_bytes() + level_.node_bytes();
    bytes += with_peers ? Shard::node_bytes(tree_->node_bytes(), jobs)
                        : kTrailLevels * (sizeof(Step) + sizeof(std::int32_t));
    if (learned_ == nullptr) {
        bytes += sizeof(std::uint64_t) * 4 * kDistinctSurplus;
    } else {
        const std::size_t candidate = 5 * sizeof(std::uint64_t) + sizeof(Step) + 2 * sizeof(float);
        bytes += candidate * screened_per_node(jobs);
    }
    const double fitting = megabytes_ * 1e6 / static_cast<double>(bytes);
    return static_cast<int>(std::clamp<double>(fitting, 1, level_.most_nodes()));
}

int Beam::width_for(double seconds) const {
    const int jobs = narrow_.instance.jobs;
    return pace_.width(pace_.descent_work(jobs, jobs), seconds, 1 << 28);
}

PassResult Beam::pass(const PassPlan& plan, Deadline& deadline) {
    Sequence open = jobs_between(plan.fixed, narrow_.instance.jobs);
    const int jobs = count_of(open);
    const int most = std::min(plan.width, widest(plan.peers != nullptr));
    const bool exact = narrow_.unit == 1;
    const Time limit = exact ? plan.limit.objective : std::numeric_limits<Time>::max();
    const double end = now() + plan.seconds.value_or(0);
    const int sides = objective() == Objective::makespan && learned_ == nullptr ? 2 : 1;
    tree_->start_pass(plan.guide, limit, most, plan.fixed);
    if (learned_ != nullptr) learned_->arrange(open);
    level_.start_pass(std::move(open), most);
    shard_.reset();
    if (plan.peers != nullptr)
        shard_ = std::make_unique<Shard>(*plan.peers, level_, *learned_, jobs, most);
    if (!shard_) trail_.reset(trail_steps(jobs, most));

    PassResult result{.exhaustive = exact && learned_ == nullptr};
    double began = now();
    for (int depth = 0; depth < jobs && level_.size() > 0; ++depth) {
        const double work = level_.size() * pace_.node_work(columns_.padded());
        int width = most;
        if (plan.seconds) {
            width =
                pace_.width(pace_.descent_work(jobs - depth, columns_.padded()), end - began, most);
        }
        if (!shard_) width = trail_.make_room(width);
        const int quota = plan.distinct ? kDistinctSurplus * width : width;
        shortlist_.reset(learned_ != nullptr
                             ? width * screened_per_node(jobs - depth) + kScreenedBesides
                             : quota);

        const std::optional<std::int64_t> children = expand(depth, deadline);
        if (!children) {
            result.sequence = between(plan.fixed, sequence_of(0, level_.open_jobs(0)));
            result.exhaustive = false;
            return result;
        }
        result.width = std::max(result.width, width);
        result.evaluations += std::int64_t{level_.size()} * (jobs - depth) * sides;

        const bool merges = learned_ == nullptr || jobs - depth - 1 > kUnmergedLevels;
        descend(depth, width, plan.distinct && merges && *children > width);
        if (!shard_) trail_.add_level(level_.steps());
        result.exhaustive = result.exhaustive && level_.size() == *children;
        const double ended = now();
        pace_.observe(work, ended - std::exchange(began, ended));
    }
    if (const Sequence leaf = best_leaf(jobs, limit); !leaf.empty())
        result.sequence = between(plan.fixed, leaf);
    return result;
}

void Beam::descend(int depth, int width, bool distinct) {
    if (learned_ == nullptr) return level_.descend(shortlist_.ranking(), width, distinct);
    const std::span<const std::uint64_t> screened = shortlist_.chosen();
    const int count = count_of(screened);
    candidates_.resize(count);
    ratings_.guides.resize(Columns::padded(count));
    ratings_.shapes.resize(Columns::padded(count));
    const int chunk = Columns::padded(kChunkOperations / 16 / narrow_.instance.machines);
    run_tasks((count + chunk - 1) / chunk, count_of(workers_), [&](int index, int /*member*/) {
        const int first = index * chunk;
        const int last = std::min(first + chunk, count);
        for (int k = first; k < last; ++k) candidates_[k] = level_.child(screened[k]);
        learned_->refine(candidates_, {first, last}, ratings_);
    });
    const std::span guides(ratings_.guides);
    constexpr float kDropped = std::numeric_limits<float>::infinity();
    std::ranges::fill(guides.subspan(count), kDropped);
    for (int k = 0; shard_ && depth == 0 && k < count; ++k) {
        if (!shard_->starts_from(k, count)) guides[k] = kDropped;
    }
    shortlist_.reset(kDistinctSurplus * width);
    for (int first = 0; first < count; first += chunk) {
        const auto some = guides.subspan(first, std::min(chunk, count_of(guides) - first));
        shortlist_.offer(workers_[0].buffer, some, first);
    }
    shortlist_.flush(workers_[0].buffer);

    level_.descend(shortlist_.ranking(), width, distinct, candidates_);
    learned_->inherit(ratings_, level_.chosen());
}

std::optional<std::int64_t> Beam::expand(int depth, Deadline& deadline) {
    const int nodes = level_.size();
    const double operations = pace_.node_work(columns_.padded()) * narrow_.instance.machines;
    const int chunk = std::max(1, static_cast<int>(kChunkOperations / operations));
    tree_->open_level(depth, nodes);
    if (shard_) shard_->open_level(depth);
    const bool trades = shard_ && shard_->trade_is_due();
    if (trades) {
        run_tasks((nodes + chunk - 1) / chunk, count_of(workers_), [&](int index, int /*member*/) {
            for (int node = index * chunk; node < std::min((index + 1) * chunk, nodes); ++node)
                grow(node);
        });
        if (!shard_->trade(deadline)) return std::nullopt;
    } else if (learned_ != nullptr && depth > 0) {
        grow(0);
    }
    if (learned_ != nullptr) learned_->weigh_level(level_.open(0));

    std::atomic<int> next{0};
    std::atomic<std::int64_t> children{0};
    std::atomic<bool> expired{false};
    const int team = usable_threads(std::min(count_of(workers_), (nodes + chunk - 1) / chunk));
    run_team(team, [&](int member) {
        Worker& worker = workers_[member];
        for (int first = 0; !expired && (first = next.fetch_add(chunk)) < nodes;) {
            children +=
                expand_nodes(trades || depth == 0, {first, std::min(first + chunk, nodes)}, worker);
            if (member == 0 && deadline.expired()) expired = true;
        }
        shortlist_.flush(worker.buffer);
    });
    if (expired) return std::nullopt;
    return children;
}

void Beam::grow(int node) {
    level_.grow(node);
    tree_->grow(node, level_.steps()[node]);
    if (shard_) shard_->grow(node, level_.steps()[node]);
}

std::int64_t Beam::expand_nodes(bool grown, Range nodes, Worker& worker) {
    const std::span<const Step> steps = level_.steps();
    const std::span<float> guides(worker.guides.data(), columns_.padded());
    // Building a chunk's nodes first lets their serial recurrences overlap.
    for (int node = nodes.first; !grown && node < nodes.last; ++node) {
        if (const int soon = node + kPrefetchDistance; soon < nodes.last) {
            tree_->prefetch(steps[soon].parent);
        }
        grow(node);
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

Sequence Beam::best_leaf(int depth, Time limit) {
    if (level_.size() == 0) return {};
    tree_->open_level(depth, level_.size());
    if (shard_) shard_->open_level(depth);
    std::pair best{limit, -1};
    for (int node = 0; node < level_.size(); ++node) {
        tree_->grow(node, level_.steps()[node]);
        best = std::min(best, {tree_->objective(node), node});
    }
    if (best.second < 0) return {};
    if (shard_) shard_->grow(best.second, level_.steps()[best.second]);
    return sequence_of(best.second);
}

Sequence Beam::sequence_of(int node, Jobs middle) const {
    return shard_ ? shard_->sequence(node, middle) : trail_.sequence(node, middle);
}

}  // namespace flowisle
