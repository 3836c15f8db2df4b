#include <flowisle/algorithms/hybrid/guide_race.hpp>

#include <algorithm>

namespace flowisle {

GuideRace::GuideRace(const std::vector<Guide>& guides) : field_(count_of(guides)) {
    for (const Guide& guide : guides) runners_.push_back({guide});
}

double GuideRace::cost_of_one_more_round() const {
    double cost = 0;
    double width = width_;
    for (int field = field_; field > 1; field = (field + 1) / 2) {
        width *= kGrowth;
        cost += field * width;
    }
    return cost;
}

void GuideRace::report(Time objective, bool halve) {
    // One pass is a noisy witness, so the narrower ones before it keep a say.
    constexpr double kMemory = 0.4;
    Runner& runner = runners_[turn_];
    runner.score = kMemory * runner.score + static_cast<double>(objective);
    if (++turn_ < field_) return;
    std::stable_sort(runners_.begin(), runners_.begin() + field_,
                     [](const Runner& a, const Runner& b) { return a.score < b.score; });
    if (halve) field_ = (field_ + 1) / 2;
    turn_ = 0;
    width_ *= kGrowth;
}

}  // namespace flowisle
