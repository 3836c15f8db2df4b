#include <flowisle/algorithms/annealing/annealing.hpp>
#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/algorithms/construction.hpp>
#include <flowisle/algorithms/greedy/batch_greedy.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/algorithms/tardiness/ig_rls.hpp>
#include <flowisle/algorithms/tardiness/neh_edd.hpp>

namespace flowisle {
namespace {

std::unique_ptr<Search> make_neh_edd(const SearchContext& context, const Parameters& parameters) {
    if (parameters.text("ties") == "first") return std::make_unique<Construction>(context, neh);
    const auto& problem = dynamic_cast<const Tardiness&>(context.problem);
    return std::make_unique<Construction>(context, [&problem](Scans& scans, Deadline& deadline) {
        return neh_edd_by_least_idle(problem, scans, deadline);
    });
}

}  // namespace

void add_tardiness_entries(Catalogue& catalogue) {
    catalogue.add_algorithm(
        {.name = "neh-edd",
         .summary = "inserts the jobs at their best positions, earliest due date first",
         .paper = "Kim (1993)",
         .problems = {"tardiness"},
         .parameters = {choice_parameter(
             "ties", {"first", "idle"},
             "of equal positions, the first or the one with the least idle time")},
         .make = make_neh_edd});
    catalogue.add_algorithm({.name = "ig-rls",
                             .summary = "iterated greedy from neh-edd, with random moves and swaps",
                             .paper = "Karabulut (2016)",
                             .iteration = "a destruction, a repair and a random local search",
                             .problems = {"tardiness"},
                             .parameters = IgRls::parameters(),
                             .make = make_search<IgRls>});
    catalogue.add_algorithm(
        {.name = "ig-batch",
         .summary = "iterated greedy from neh-edd, with a descent by blocks of 32 jobs",
         .iteration = "a destruction, a repair and a descent",
         .problems = {"tardiness"},
         .parameters = BatchGreedy::parameters("8", "0.4"),
         .make = make_search<BatchGreedy>});
    catalogue.add_algorithm(
        {.name = "anneal",
         .summary = "annealing from neh-edd; each job draws from all positions at once",
         .iteration = "a sweep of n draws",
         .problems = {"tardiness"},
         .parameters = Annealing::parameters(),
         .make = make_search<Annealing>});
}

}  // namespace flowisle
