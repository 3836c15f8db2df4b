#include <flowisle/algorithms/learned/queue.hpp>

#include <queue>

namespace flowisle::learned {

void Queue::start_pass(const SumTerms& terms) {
    const int m = shop_.machines;
    const double busiest = *std::ranges::max_element(shop_.machine_means);
    std::vector<double> weights(m);
    double total = 0;
    for (int i = 0; i < m; ++i) {
        const double x = along_line(i, m);
        const double load = std::max(-10.0, (shop_.machine_means[i] - busiest) / shop_.deviation);
        total += weights[i] =
            portable::exp((terms.size_slope + terms.size_bowl * x) * x + terms.size_by_load * load);
    }
    sizes_.clear();
    for (Job job = 0; job < shop_.jobs; ++job) {
        double work = 0;
        for (int i = 0; i < m; ++i)
            work += weights[i] * static_cast<double>(instance_.time(job, i));
        double awkwardness = 0;
        for (int f = 0; f < kJobFeatures; ++f)
            awkwardness += terms.size[f] * shop_.features[job][f];
        sizes_.push_back(work / total + shop_.deviation * awkwardness);
    }
    Sequence order = identity_sequence(shop_.jobs);
    if (instance_.due.empty()) {
        std::ranges::stable_sort(order, [&](Job a, Job b) { return sizes_[a] < sizes_[b]; });
    } else {
        order = by_modified_due_date(terms);
    }
    ranks_.resize(shop_.jobs);
    for (int rank = 0; rank < shop_.jobs; ++rank) ranks_[order[rank]] = rank;
}

void Queue::arrange(Sequence& jobs) const {
    std::ranges::sort(jobs, [&](Job a, Job b) { return ranks_[a] < ranks_[b]; });
}

// Next comes the job for which the later of its due date and its end is
// least. A job whose end is the later one stays so, and waits in a heap by size.
Sequence Queue::by_modified_due_date(const SumTerms& terms) const {
    const auto size = [&](Job job) {
        return shop_.mean + terms.order_size * (sizes_[job] - shop_.mean);
    };
    const auto due = [&](Job job) { return static_cast<double>(instance_.due[job]); };
    Sequence order = identity_sequence(shop_.jobs);
    Sequence by_due = order;
    Sequence by_slack = order;
    std::ranges::stable_sort(by_due, [&](Job a, Job b) { return due(a) < due(b); });
    std::ranges::stable_sort(by_slack,
                             [&](Job a, Job b) { return due(a) - size(a) < due(b) - size(b); });
    using Entry = std::pair<double, Job>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> late;
    std::vector<bool> taken(shop_.jobs);
    auto next_due = by_due.begin();
    auto next_late = by_slack.begin();
    double now = (shop_.machines - 1) * shop_.mean;
    for (Job& next : order) {
        for (; next_late != by_slack.end() && due(*next_late) - size(*next_late) <= now;
             ++next_late) {
            if (!taken[*next_late]) late.emplace(size(*next_late), *next_late);
            taken[*next_late] = true;
        }
        while (next_due != by_due.end() && taken[*next_due]) ++next_due;
        if (next_due == by_due.end() ||
            (!late.empty() && now + late.top().first <= due(*next_due))) {
            next = late.top().second;
            late.pop();
        } else {
            next = *next_due;
            taken[next] = true;
        }
        now += sizes_[next] + terms.order_pace * shop_.deviation;
    }
    return order;
}

double Queue::set_prices(const SumTerms& terms, const std::uint64_t* open, double now) {
    open_.assign(open, open + (columns_.count() + 63) / 64);
    int waiting = 0;
    for (const std::uint64_t word : open_) waiting += std::popcount(word);
    const double log_left = Progress{.left = waiting - 1}.log_left();
    const double scale = terms.queue.at(log_left);

    // First a job's own cost. Without due dates, `now` would add the same to each.
    places_.resize(columns_.count());
    float ahead = 0;
    for (int column = 0; column < columns_.count(); ++column) {
        const auto size = single(scale * sizes_[columns_.job(column)]);
        const auto waits = static_cast<float>(has_bit(open, column));
        places_[column] = {.price = ahead + size, .size = size, .sign = 1 - 2 * waits};
        ahead += waits * size;
    }
    if (!instance_.due.empty()) estimate_tardiness(terms, now, log_left);

    float late_behind = 0;
    for (int column = columns_.count() - 1; column >= 0; --column) {
        Place& place = places_[column];
        place.price += place.size * late_behind;
        late_behind += (1 - place.sign) / 2 * place.chance;
    }
    return late_behind;
}

// The further off a job's end, the less sure it is, so its tardiness is rounded to a hyperbola.
void Queue::estimate_tardiness(const SumTerms& terms, double now, double log_left) {
    const double of_earliness = terms.earliness.at(log_left);
    double ahead = 0;
    for (int column = 0; column < columns_.count(); ++column) {
        Place& place = places_[column];
        const double length = sizes_[columns_.job(column)] + terms.pace * shop_.deviation;
        const double slack = *columns_.due(column) - now;
        const double lateness = ahead + length + terms.lead * shop_.deviation - slack;
        const double doubt = terms.doubt * shop_.deviation + terms.doubt_growth * std::abs(ahead);
        const double root = std::sqrt(lateness * lateness + doubt * doubt);
        place.chance = single((1 + lateness / root) / 2);
        place.price = single((lateness + root) / 2 - of_earliness * std::max(0.0, slack));
        ahead += (1 - place.sign) / 2 * length;
    }
}

}  // namespace flowisle::learned
