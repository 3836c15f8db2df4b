// The library as a user's program meets it.
#include <flowisle/algorithms/families.hpp>
#include <flowisle/flowisle.hpp>
#include <flowisle/framework/team.hpp>
#include <flowisle/problems/bounds.hpp>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/no_wait.hpp"
#include "support/support.hpp"

#include <future>
#include <set>

namespace flowisle {
namespace {

auto refuses(const char* words) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

// No flowshop: the pairs that stand in the wrong order.
struct Inversions final : Problem {
    int jobs() const override { return 7; }
    Cost cost(Jobs sequence) const override {
        Time inversions = 0;
        for (int later = 0; later < count_of(sequence); ++later) {
            for (const Job job : sequence.first(later)) inversions += job < sequence[later] ? 1 : 0;
        }
        return Cost::of(inversions);
    }
};

// A flowshop for which the bounds of the makespan do not hold.
struct FirstJobsWork final : Flowshop {
    using Flowshop::Flowshop;
    Cost cost(Jobs sequence) const override {
        return Cost::of(sequence.empty() ? 0 : instance().work(sequence[0]));
    }
};

Solution in_order(Scans& scans, Deadline& /*deadline*/) {
    const Sequence jobs = identity_sequence(scans.problem().jobs());
    return {jobs, scans.cost(jobs)};
}

TEST(Library, EveryGeneralSearchSolvesAProblemThatIsNoFlowshop) {
    for (const char* algorithm : {"neh", "ig", "ig-batch", "auto", "sgat", "memetic", "ig+sgat"}) {
        const TrialRecord record = solve(Inversions(), {.problem = "mine",
                                                        .algorithm = algorithm,
                                                        .budget = {.iterations = 20},
                                                        .islands = 2});
        EXPECT_EQ(record.sequence, (Sequence{6, 5, 4, 3, 2, 1, 0})) << algorithm;
    }
}

TEST(Library, SolvesAtOnceGiveWhatTheyGiveInTurn) {
    const auto trial = [](int index) {
        return solve("ta021", {.algorithm = index % 2 ? "auto" : "sgat",
                               .budget = {.iterations = 30},
                               .seed = 1U + index,
                               .threads = 2,
                               .islands = 1 + index / 2})
            .sequence;
    };
    std::array<std::future<Sequence>, 4> running;
    for (int index = 0; index < 4; ++index)
        running[index] = std::async(std::launch::async, trial, index);
    for (int index = 0; index < 4; ++index) EXPECT_EQ(running[index].get(), trial(index));
}

TEST(Library, StoppingOneSolveLeavesTheNext) {
    const SolveOptions stopped{.budget = {.seconds = 600}, .on_poll = [] { return true; }};
    EXPECT_TRUE(solve("ta051", stopped).interrupted);
    EXPECT_EQ(solve("ta051", {.algorithm = "ig", .budget = {.iterations = 9}}).iterations, 9);
}

TEST(Library, OnlyTheThreadOfTheSearchPolls) {
    std::set<std::thread::id> pollers;
    Deadline deadline(0.05, [&] {
        pollers.insert(std::this_thread::get_id());
        return false;
    });
    deadline.expired();
    run_team(3, [&](int) {
        while (!deadline.expired()) std::this_thread::yield();
    });
    EXPECT_EQ(pollers, std::set{std::this_thread::get_id()});
}

TEST(Library, EvaluateGivesTheUsersUnitsAndRefusesOtherThanAPermutation) {
    const Instance shop{.jobs = 2, .machines = 2, .decimals = 1, .processing = {15, 20, 10, 5}};
    EXPECT_EQ(evaluate(shop, Sequence{0, 1}).objective, 4.0);
    EXPECT_EQ(evaluate(shop, Sequence{1, 0}, "flowtime").objective, 1.5 + 4.5);
    EXPECT_THAT(([&] { evaluate(shop, Sequence{1, 1}); }), refuses("once"));
    EXPECT_FALSE(evaluate(Inversions(), identity_sequence(7)).schedule);
}

TEST(Library, AnInstanceBuiltInMemoryIsChecked) {
    const auto solving = [](const Instance& instance) { return [=] { solve(instance); }; };
    EXPECT_THAT(solving({.jobs = 2, .machines = 2, .processing = {1, 2, 3}}), refuses("4 entries"));
    EXPECT_THAT(solving({.jobs = 1, .machines = 1, .processing = {-1}}), refuses("processing"));
    EXPECT_THAT(solving({.jobs = 1, .machines = 1, .processing = {1}, .due = {1, 2}}),
                refuses("due"));
    EXPECT_THAT(solving({.jobs = 1, .machines = 1, .processing = {1}, .old_jobs = {1}}),
                refuses("old_jobs"));
    EXPECT_THAT(solving({.machines = 1}), refuses("no jobs"));
}

TEST(Catalogue, AProgramsEntryTakesItsNameFromTheBuiltInOnes) {
    Catalogue catalogue = built_in_catalogue();
    // The built-in `beam` names its problems, and this one is general.
    catalogue.add_algorithm({.name = "beam", .make = make_construction<in_order>});
    catalogue.add_problem({.name = "flowtime", .make = make_problem<FirstJobsWork>});
    EXPECT_EQ(solve("ta001", {.algorithm = "beam"}, catalogue).sequence, identity_sequence(20));
    EXPECT_EQ(solve("ta001", {.problem = "flowtime", .algorithm = "beam"}, catalogue).objective,
              load_instance("ta001").work(0));
}

TEST(Catalogue, ASpecialAlgorithmRefusesAnotherProblemOfItsProblemsName) {
    Random rng(1);
    const FirstJobsWork problem(random_instance(6, 3, rng));
    for (const char* name : {"makespan", "flowtime", "tardiness"}) {
        EXPECT_THAT(([&] { solve(problem, {.problem = name, .algorithm = "beam"}); }),
                    refuses("does not solve"));
        EXPECT_EQ(solve(problem, {.problem = name, .budget = {.iterations = 9}}).objective,
                  enumerated_optimum(problem).objective);
    }
    EXPECT_THROW(default_catalogue().algorithm("beam", "makespan").make({problem}), InputError);
}

TEST(Catalogue, AnAlgorithmOutlivesIt) {
    const Algorithm algorithm = built_in_catalogue().algorithm("neh", "mine");
    const Inversions problem;
    const auto search = algorithm.make({problem});
    Driver(*search, {}).run();
    EXPECT_EQ(search->best().cost, Cost::of(0));
}

TEST(Catalogue, AnAddedPartReachesEveryIteratedGreedy) {
    Catalogue catalogue = built_in_catalogue();
    int judged = 0;
    catalogue.add_part<greedy::Acceptance>(
        {.name = "counted",
         .parameters = {integer_parameter("by", "1", 1, 9, "")},
         .make = [&](const SearchContext&, const Parameters& parameters) {
             return [&judged, by = parameters.integer("by")](Cost, Cost, Cost, Random&) {
                 return (judged += by) > 0;
             };
         }});
    catalogue.add_algorithm(greedy_entry({"later"}, ""));
    for (const std::string name : {"ig", "ig-batch", "later"}) {
        judged = 0;
        solve("ta021",
              {.algorithm = name + ":acceptance=counted,by=3", .budget = {.iterations = 5}},
              catalogue);
        EXPECT_EQ(judged, 15) << name;
    }
}

TEST(Catalogue, APartsParametersAreItsOwn) {
    Catalogue catalogue = built_in_catalogue();
    for (const auto& [name, length] : {std::pair{"short", 20}, {"long", 500}}) {
        auto part = greedy::plain_part(name, Walk::metropolis(0));
        part.parameters = {integer_parameter("length", std::to_string(length), 1, length, "")};
        catalogue.add_part(part);
    }
    const auto length = [&](const char* spelling) {
        return catalogue.algorithm(spelling, "makespan").parameters.integer("length");
    };
    EXPECT_EQ(length("ig:acceptance=short"), 20);
    EXPECT_EQ(length("ig:acceptance=long"), 500);
    EXPECT_EQ(length("ig:length=21,acceptance=long"), 21);
    EXPECT_THAT([&] { length("ig:length=21,acceptance=short"); }, refuses("1 to 20"));
    EXPECT_THAT([&] { length("ig:length=5"); }, refuses("needs acceptance=short"));
}

TEST(Catalogue, AnAddedTopologyAndPolicyAreUsed) {
    Catalogue catalogue = built_in_catalogue();
    catalogue.migration().topologies["inward"] = [](int islands, std::uint64_t) {
        return std::vector<std::vector<int>>(islands, {0});
    };
    catalogue.migration().replacements["never"] = [](Search&, const Solution&, Random&) {
        return false;
    };
    const TrialRecord record =
        solve("ta021",
              {.algorithm = "ig",
               .budget = {.iterations = 25},
               .islands = 4,
               .migration = {.topology = "inward", .every = 10, .replace = "never"}},
              catalogue);
    EXPECT_EQ(record.migrations.size(), 2 * 3);
    for (const MigrationRecord& migrant : record.migrations) EXPECT_EQ(migrant.destination, 1);
    EXPECT_EQ(record.migrants_accepted, 0);
}

TEST(IteratedGreedy, EveryCompositionGivesATrueCostAndMostFindTheOptimum) {
    Random rng(1);
    const Instance instance = random_instance(6, 4, rng);
    const Cost optimum =
        enumerated_optimum(*default_catalogue().problem("makespan").make(instance));
    std::vector<std::string> spellings{"ig:d=3"};
    for (const Parameter& parameter : IteratedGreedy::parameters()) {
        if (parameter.parts.empty()) continue;
        for (const std::string& before : std::exchange(spellings, {})) {
            for (const std::string& choice : parameter.choices)
                spellings.push_back(fmt::format("{},{}={}", before, parameter.name, choice));
        }
    }
    int optimal = 0;
    for (const std::string& spelling : spellings) {
        // solve() throws if the cost is not the plain evaluator's.
        const auto record = solve(instance, {.algorithm = spelling, .budget = {.iterations = 200}});
        optimal += record.objective == static_cast<double>(optimum.objective) ? 1 : 0;
    }
    EXPECT_EQ(spellings.size(), 3 * 2 * 2 * 4 * 3);
    EXPECT_GE(optimal, 120);
}

TEST(Operators, RemovingMoreJobsThanThereAreRemovesAll) {
    Random rng(1);
    Solution solution{identity_sequence(3)};
    EXPECT_THAT(remove_random_jobs(solution, 9, rng), testing::UnorderedElementsAre(0, 1, 2));
    EXPECT_TRUE(solution.sequence.empty());
}

TEST(Bounds, TheCompletionBoundAllowsForSetupsAndReleases) {
    Random rng(1);
    for (int round = 0; round < 200; ++round) {
        Instance instance = random_no_wait_instance(5, rng);
        for (Time& setup : instance.setup) setup *= 100;
        std::vector<Time> front(instance.machines);
        for (Job job = 0; job < instance.jobs; ++job) {
            Time end = instance.release.empty() ? 0 : instance.release[job];
            for (int machine = 0; machine < instance.machines; ++machine) {
                const Time setup = job == 0 ? 0 : instance.setup_time(machine, job - 1, job);
                end = front[machine] =
                    std::max(end, front[machine] + setup) + instance.time(job, machine);
            }
        }
        EXPECT_LE(front.back(), completion_bound(instance));
    }
}

TEST(SecondSpellings, ASearchMayOverrideEitherName) {
    struct Old final : Search {
        using Search::Search;
        void start(Deadline& deadline) override { offer(in_order(scans_, deadline)); }
        Figures figures() const override { return {{"old", 1}}; }
    };
    Catalogue catalogue = built_in_catalogue();
    catalogue.add_algorithm(
        {.name = "old", .make = [](const SearchContext& context, const Parameters&) {
             return std::make_unique<Old>(context);
         }});
    const Errand never = [] { return false; };
    EXPECT_EQ(solve("ta001", {.algorithm = "old", .on_poll = never}, catalogue).figures.at("old"),
              1);
    EXPECT_EQ(Ties::snug, Ties::idle);
    EXPECT_EQ(integer_parameter("d", "4", 1, 9, "").fallback, "4");
}

}  // namespace
}  // namespace flowisle
