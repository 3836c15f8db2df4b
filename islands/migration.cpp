#include <flowisle/islands/migration.hpp>

#include <algorithm>
#include <utility>

namespace flowisle {
namespace {

constexpr std::int64_t kDefaultInterval = 500;
constexpr std::int64_t kFewestRounds = 10;

using Members = const std::vector<Solution>&;

int best_member(Members members, Random& /*rng*/) {
    const auto cheaper = [](const Solution& a, const Solution& b) { return a.cost < b.cost; };
    return static_cast<int>(std::ranges::min_element(members, cheaper) - members.begin());
}

int any_member(Members members, Random& rng) { return rng.below(count_of(members)); }

int better_of_two(Members members, Random& rng) {
    const int size = count_of(members);
    const int one = rng.below(size);
    if (size == 1) return one;
    const int other = (one + 1 + rng.below(size - 1)) % size;
    return std::min(std::pair{members[one].cost, one}, std::pair{members[other].cost, other})
        .second;
}

template <Replacement kWhom>
bool replace(Search& search, const Solution& migrant, Random& /*rng*/) {
    return search.receive(migrant, kWhom);
}

template <class Policy>
const Policy& policy(std::map<std::string, Policy> MigrationPolicies::* table,
                     const MigrationPolicies* added, const char* kind, const std::string& name) {
    static const MigrationPolicies built_in{
        built_in_topologies(),
        {{"best", best_member}, {"random", any_member}, {"tournament", better_of_two}},
        {{"worst", replace<Replacement::worst_if_better>},
         {"random", replace<Replacement::random>}}};
    if (added != nullptr && (added->*table).contains(name)) return (added->*table).at(name);
    if ((built_in.*table).contains(name)) return (built_in.*table).at(name);
    std::vector<std::string> names;
    for (const MigrationPolicies* policies : {&built_in, added}) {
        if (policies == nullptr) continue;
        for (const auto& known : policies->*table) names.push_back(known.first);
    }
    throw unknown_name(kind, name, names);
}

}  // namespace

MigrationRules::MigrationRules(const Migration& migration, int islands, std::uint64_t seed,
                               const MigrationPolicies* added)
    : topology([&] {
          auto links = policy(&MigrationPolicies::topologies, added, "topology",
                              migration.topology)(islands, seed);
          links.resize(islands);
          return links;
      }()),
      choose(
          policy(&MigrationPolicies::emigrants, added, "choice of emigrants", migration.emigrants)),
      admit(policy(&MigrationPolicies::replacements, added, "replacement", migration.replace)) {}

std::int64_t interval_of(const Migration& migration, const Budget& budget) {
    if (migration.every) return *migration.every;
    if (!budget.iterations) return kDefaultInterval;
    return std::clamp<std::int64_t>(*budget.iterations / kFewestRounds, 1, kDefaultInterval);
}

std::vector<Solution> choose_emigrants(std::vector<Solution> population, int count,
                                       const MigrationPolicies::Emigration& choose, Random& rng) {
    std::vector<Solution> emigrants;
    while (count_of(emigrants) < count && !population.empty()) {
        const int chosen = choose(population, rng);
        emigrants.push_back(std::move(population.at(chosen)));
        population.erase(population.begin() + chosen);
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
