// The scans of Z, in the narrowest lanes that hold its times.
#include <flowisle/problems/disruption/prefixes.hpp>

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flowisle/problems/disruption/scanner.cpp"
#include <hwy/foreach_target.h>

#include <flowisle/problems/disruption/insertions-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {
namespace {

template <class Lane>
class ReschedulingScanner final : public Scanner {
    static constexpr int kLanes = StableInsertions<Lane>::kLanes;

public:
    explicit ReschedulingScanner(const Rescheduling& problem)
        : Scanner(problem), problem_(problem), prefixes_(problem), insertions_(prefixes_) {}

    // Late positions come first: they are quick and tend to be stable, so their cost soon dismisses
    // the early ones.
    Move best_insertion(Jobs partial, Job job, Range positions, Cost limit) override {
        prefixes_.follow(partial);
        const Criteria least =
            criteria(prefixes_.heads(prefixes_.machines() - 1)[partial.size()], 0);
        const Time operations = std::ssize(problem_.instance().processing);
        std::array<Lane, kLanes> ends{};
        std::array<Lane, kLanes> moved{};
        Move best{limit};
        for (int vector = (positions.size() + kLanes - 1) / kLanes - 1; vector >= 0; --vector) {
            const int first = positions.first + vector * kLanes;
            const Range cuts{first, std::min(first + kLanes, positions.last)};
            const Time spare = std::min(problem_.spare_instability(least, best.cost), operations);
            if (spare < 0) break;
            if (!insertions_.scan(job, cuts, static_cast<Lane>(spare), ends.data(), moved.data())) {
                continue;
            }
            for (int lane = cuts.size() - 1; lane >= 0; --lane) {
                const Cost cost = Cost::of(problem_.objective(criteria(ends[lane], moved[lane])));
                if (cost <= best.cost && cost < limit) best = {cost, -1, first + lane};
            }
        }
        return best;
    }

    int grain(ScanKind kind, int length) const override {
        // One job's scan takes about a microsecond for each 50,000 of these.
        const std::int64_t work = std::int64_t{length} * length * prefixes_.machines();
        if (kind == ScanKind::insertion) return work >= 2'000'000 ? 64 : 0;
        if (kind == ScanKind::move) return work >= 20'000 ? 4 : 0;
        return Scanner::grain(kind, length);
    }

private:
    Criteria criteria(Lane end, Lane moved) const {
        return {origin_of(problem_) + static_cast<Time>(end),
                problem_.situation().fixed_instability + static_cast<std::int64_t>(moved)};
    }

    const Rescheduling& problem_;
    Prefixes<Lane> prefixes_;
    StableInsertions<Lane> insertions_;
};

}  // namespace

std::unique_ptr<Scanner> make_rescheduling_scanner(const Rescheduling& problem) {
    const Time largest =
        std::max<Time>(horizon_of(problem), std::ssize(problem.instance().processing));
    if (largest < UINT16_MAX) return std::make_unique<ReschedulingScanner<std::uint16_t>>(problem);
    if (largest < UINT32_MAX) return std::make_unique<ReschedulingScanner<std::uint32_t>>(problem);
    return std::make_unique<ReschedulingScanner<std::uint64_t>>(problem);
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {

HWY_EXPORT(make_rescheduling_scanner);

std::unique_ptr<Scanner> Rescheduling::scanner() const {
    return HWY_DYNAMIC_DISPATCH(make_rescheduling_scanner)(*this);
}

}  // namespace flowisle
#endif
