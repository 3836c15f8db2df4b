// Runs archipelagos one after another on the same ranks, as a campaign does, with a fault in some.
// Rank 0 prints a line for each: how it ended on every rank.
#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/jobs/trial.hpp>
#include <flowisle/problems/taillard.hpp>
#include <flowisle/transport/world.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace flowisle {
namespace {

enum class Fault { none, failure, stop };

Bytes ending_of(const Archipelago& plan) {
    try {
        const ArchipelagoResult result = run_archipelago(plan, world());
        if (result.record.interrupted) return "stopped";
        return world().rank() == 0 ? std::to_string(result.record.evaluations) : "done";
    } catch (const InputError& error) {
        return error.what();
    }
}

void play(const std::string& algorithm, int islands, Fault fault) {
    const Catalogue catalogue = built_in_catalogue();
    const auto problem = catalogue.problem("no-wait").make(taillard_instance(30, 5, 1));
    SolveOptions options{.problem = "no-wait", .algorithm = algorithm, .islands = islands};
    options.budget.iterations = fault == Fault::none ? 20 : 1'000'000'000;
    options.migration = {.topology = "complete", .every = 1, .migrants = 50};
    Archipelago plan = plan_trial(*problem, options, catalogue, world().size());

    const bool culprit = world().rank() == world().size() - 1;
    int polls = 0;
    if (culprit && fault == Fault::stop) plan.on_poll = [&] { return ++polls > 20; };
    if (culprit && fault == Fault::failure) {
        plan.make = [](int, const SearchContext&) -> std::unique_ptr<Search> {
            throw InputError("broken");
        };
    }
    const Bytes ending = ending_of(plan);
    const std::int64_t strays = world().sum(count_of(world().drain()));
    const std::vector<Bytes> endings = world().gather(ending);
    if (world().rank() == 0) fmt::print("{} {}\n", fmt::join(endings, " "), strays);
}

}  // namespace
}  // namespace flowisle

int main(int /*count*/, char** words) {
    using namespace flowisle;
    const auto work = [&] {
        for (const Fault fault :
             {Fault::none, Fault::failure, Fault::none, Fault::stop, Fault::none}) {
            play(words[1], std::stoi(words[2]), fault);
        }
        return Ending{};
    };
    return run_on_ranks(work, [](const std::string& failure) { fmt::print("{}\n", failure); });
}
