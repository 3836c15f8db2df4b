#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/algorithms/construction.hpp>
#include <flowisle/algorithms/memetic/memetic.hpp>
#include <flowisle/algorithms/no_wait/best_insertion.hpp>
#include <flowisle/algorithms/no_wait/tour_search.hpp>
#include <flowisle/problems/no_wait/no_wait.hpp>

namespace flowisle {

void add_no_wait_entries(Catalogue& catalogue) {
    catalogue.add_problem({.name = "no-wait",
                           .summary = "the makespan when no job may wait between machines",
                           .paper = "França, Tin and Buriol",
                           .uses = {Data::release, Data::setup},
                           .make = make_problem<NoWait>});
    catalogue.add_algorithm({.name = "bih",
                             .summary = "inserts the best job at the best position, one by one",
                             .paper = "Bianco, Dell'Olmo and Giordani (1999)",
                             .make = [](const SearchContext& context, const Parameters&) {
                                 return std::make_unique<Construction>(context,
                                                                       best_insertion_heuristic);
                             }});
    catalogue.add_algorithm({.name = "memetic",
                             .summary = "a ternary tree of agents that breed and improve solutions",
                             .paper = "França, Tin and Buriol",
                             .iteration = "a generation",
                             .parameters = Memetic::parameters(),
                             .make = make_search<Memetic>,
                             .default_iterations = Memetic::generations,
                             .uses_executor = true});
    catalogue.add_algorithm(
        {.name = "auto",
         .summary = "segment exchanges and edge assembly, guided by the assignment bound",
         .iteration = "a few kicks with their descents, and a few matings",
         .problems = {"no-wait"},
         .make = [](const SearchContext& context, const Parameters&) {
             return std::make_unique<TourSearch>(context);
         }});
}

}  // namespace flowisle
