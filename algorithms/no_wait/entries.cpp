#include <flowisle/algorithms/families.hpp>
#include <flowisle/algorithms/memetic/memetic.hpp>
#include <flowisle/algorithms/no_wait/tour_search.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>
#include <flowisle/problems/taillard.hpp>

namespace flowisle {
namespace {

Solution best_insertion(Scans& scans, Deadline& deadline) {
    Solution solution =
        insert_best_first(identity_sequence(scans.problem().jobs()), scans, deadline);
    solution.cost = scans.cost(solution.sequence);
    return solution;
}

}  // namespace

void add_no_wait_entries(Catalogue& catalogue) {
    catalogue.add_problem(
        {.name = NoWait::kName,
         .summary = "the makespan when no job may wait between machines",
         .paper = "França, Tin and Buriol",
         .uses = {Data::release, Data::setup},
         .make = make_problem<NoWait>,
         .pass_seconds = [](double jobs, double) { return 2e-6 + 2e-9 * jobs * jobs; }});
    catalogue.add_best_known(NoWait::kName, taillard_values(&TaillardRow::no_wait_makespan));
    catalogue.add_algorithm({.name = "bih",
                             .summary = "inserts the best job at the best position, one by one",
                             .paper = "Bianco, Dell'Olmo and Giordani (1999)",
                             .make = make_construction<best_insertion>});
    catalogue.add_algorithm({.name = "memetic",
                             .summary = "a ternary tree of agents that breed and improve solutions",
                             .paper = "França, Tin and Buriol",
                             .iteration = "a generation",
                             .parameters = Memetic::parameters(),
                             .make = make_search<Memetic>,
                             .default_iterations = Memetic::generations,
                             .uses_executor = true});
    add_for<NoWait>(
        catalogue,
        {.name = "auto",
         .summary = "segment exchanges and edge assembly, guided by the assignment bound",
         .iteration = "a few kicks with their descents, and a few matings",
         .make = [](const SearchContext& context, const Parameters&) {
             return std::make_unique<TourSearch>(context);
         }});
}

}  // namespace flowisle
