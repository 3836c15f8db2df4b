#include <flowisle/algorithms/learned/weights.hpp>

namespace flowisle::learned {

void FrontWeights::start_pass(const FrontTerms& terms, const Statistics& shop, Side side) {
    const int m = shop.machines;
    side_ = side;
    profile_expires_ = 0;
    profile_.resize(m);
    for (auto* list : {&idle, &own_gap, &emphasis}) list->assign(padded_row(m), 0);
    for (int turn = 0; turn < m; ++turn) {
        const int i = machine_at(side, turn, m);
        own_gap[i] = single(terms.gap_by_machine * (shop.machine_means[i] - shop.mean));
        emphasis[i] = single(portable::exp(terms.shape_slope * along_line(turn, m)));
    }
    gap_by_job = single(terms.gap_by_job);
    gap_cap = single(terms.gap_cap * shop.deviation);
    long_gap = single(terms.long_gap * shop.deviation);
    short_memory = single(terms.short_memory);
    long_memory = single(terms.long_memory);
}

void FrontWeights::weigh_idle_time(const FrontTerms& terms, const Statistics& shop,
                                   const Progress& progress, std::span<const float> bounds) {
    const int m = shop.machines;
    if (progress.placed >= profile_expires_) {
        profile_expires_ = progress.placed + 1 + std::min(progress.placed, progress.left) / 8;
        const double age = terms.idle_ageing * progress.placed * (terms.two_ended() ? 2 : 1);
        const double offset = terms.idle_offset + terms.idle_closing * m / (progress.left + 4);
        for (int turn = 0; turn < m; ++turn) {
            const double x = along_line(turn, m);
            const double distance = offset + (turn + age) / m;
            profile_[machine_at(side_, turn, m)] =
                portable::exp((terms.idle_slope + terms.idle_bowl * x) * x -
                              terms.idle_fall * portable::log(distance));
        }
    }
    const float top = *std::ranges::max_element(bounds);
    const double urgency = terms.urgency / (shop.deviation * std::sqrt(progress.left + 1));
    std::array<double, kMaxMachines> weights;
    double total = 0;
    for (int i = 0; i < m; ++i) {
        const double slack = 1 + urgency * (top - bounds[i]);
        total += weights[i] = profile_[i] / (slack * slack);
    }
    const double scale = progress.stake / total;
    for (int i = 0; i < m; ++i) idle[i] = single(weights[i] * scale);
}

void FrontWeights::weigh_shape(const FrontTerms& terms, const Statistics& shop,
                               const Progress& progress) {
    const double m = shop.machines;
    const double young = m / (m + 1 + progress.placed * (terms.two_ended() ? 2 : 1));
    const double near_end = m / (m + 1 + progress.left);
    level_gap = single(shop.mean + shop.deviation * (terms.gap + terms.gap_when_young * young +
                                                     terms.gap_near_end * near_end));
    const double scale =
        progress.stake * progress.left / (progress.left + terms.shape_fade) / (m * shop.deviation);
    of_short = single(scale * terms.short_weight);
    of_pinch = single(scale * terms.pinch_weight);
    of_long = single(scale * terms.long_weight);
}

BoundWeights::BoundWeights(const FrontTerms& terms, const Statistics& shop,
                           const Progress& progress, std::span<const float> bounds, double scale)
    : origin(*std::ranges::max_element(bounds)) {
    const double log_left = progress.log_left();
    const double of_squares = scale / (shop.machines * shop.deviation);
    floor = single(-terms.floor_margin * shop.deviation * std::sqrt(progress.left + 10));
    hinge = std::max(floor, single(-terms.excess_margin.at(log_left) * shop.deviation));
    ripple_memory = single(terms.ripple_memory);
    of_top = single(scale * terms.top.at(log_left));
    of_spread = single(of_squares * terms.spread.at(log_left));
    of_excess = single(of_squares * terms.excess.at(log_left));
    of_ripple = single(of_squares * terms.ripple.at(log_left));
    for (const float bound : bounds) mean_ += std::max(floor, bound - origin);
    mean_ /= single(shop.machines);
}

double BoundWeights::slope_at(float bound) const {
    const float height = bound - origin;
    if (height < floor) return 0;
    return 2 * (of_spread * (height - mean_) + of_excess * std::max(0.0F, height - hinge)) +
           (height == 0 ? of_top : 0);
}

}  // namespace flowisle::learned
