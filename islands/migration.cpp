#include <flowisle/islands/migration.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

constexpr std::int64_t kDefaultInterval = 500;
constexpr std::int64_t kFewestRounds = 10;

int choose_one(const std::vector<Solution>& members, Emigration emigration, Random& rng) {
    const int size = count_of(members);
    if (emigration == Emigration::best) {
        const auto cheaper = [](const Solution& a, const Solution& b) { return a.cost < b.cost; };
        return static_cast<int>(std::min_element(members.begin(), members.end(), cheaper) -
                                members.begin());
    }
    const int one = rng.below(size);
    if (emigration == Emigration::random || size == 1) return one;
    const int other = (one + 1 + rng.below(size - 1)) % size;
    return std::min(std::pair{members[one].cost, one}, std::pair{members[other].cost, other})
        .second;
}

}  // namespace

std::int64_t interval_of(const Migration& migration, const Budget& budget) {
    if (migration.every) return *migration.every;
    if (!budget.iterations) return kDefaultInterval;
    return std::clamp<std::int64_t>(*budget.iterations / kFewestRounds, 1, kDefaultInterval);
}

std::vector<Solution> choose_emigrants(std::vector<Solution> population, int count,
                                       Emigration emigration, Random& rng) {
    std::vector<Solution> emigrants;
    while (count_of(emigrants) < count && !population.empty()) {
        const auto chosen = population.begin() + choose_one(population, emigration, rng);
        emigrants.push_back(std::move(*chosen));
        population.erase(chosen);
    }
    return emigrants;
}

double diversity_of(const std::vector<Solution>& population) {
    const std::size_t jobs = population.front().sequence.size();
    std::vector<int> holders(jobs);
    std::int64_t agreements = 0;
    for (std::size_t position = 0; position < jobs; ++position) {
        for (const Solution& member : population)
            agreements += holders[member.sequence[position]]++;
        for (const Solution& member : population) holders[member.sequence[position]] = 0;
    }
    const std::size_t pairs = population.size() * (population.size() - 1) / 2;
    return 1 - static_cast<double>(agreements) / static_cast<double>(pairs * jobs);
}

}  // namespace flowisle
