#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/algorithms/construction.hpp>
#include <flowisle/algorithms/greedy/batch_greedy.hpp>
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>

namespace flowisle {

void add_greedy_entries(Catalogue& catalogue) {
    catalogue.add_algorithm({.name = "neh",
                             .summary = "inserts the jobs one by one at their best positions",
                             .paper = "Nawaz, Enscore and Ham (1983)",
                             .make = [](const SearchContext& context, const Parameters&) {
                                 return std::make_unique<Construction>(context, neh);
                             }});
    catalogue.add_algorithm({.name = "ig",
                             .summary = "iterated greedy, with a descent job by job",
                             .paper = "Ruiz and Stützle (2007)",
                             .iteration = "a destruction, a repair and a descent",
                             .parameters = IteratedGreedy::parameters(),
                             .make = make_search<IteratedGreedy>});
    catalogue.add_algorithm(
        {.name = "ig-batch",
         .summary = "iterated greedy, with a descent by blocks of 32 jobs in vector lanes",
         .iteration = "a destruction, a repair and a descent",
         .parameters = BatchGreedy::parameters("4", "0.4"),
         .make = make_search<BatchGreedy>});
    catalogue.add_algorithm({.name = "ig-batch",
                             .summary = "the same, with a descent before the repair too",
                             .iteration = "a destruction, a repair and their descents",
                             .problems = {"makespan"},
                             .parameters = BatchGreedy::parameters("2", "0.7", true),
                             .make = make_search<BatchGreedy>});
    catalogue.add_algorithm({.name = "auto",
                             .summary = "ig-batch, where a problem has nothing better",
                             .iteration = "a destruction, a repair and a descent",
                             .parameters = BatchGreedy::parameters("4", "0.4"),
                             .make = make_search<BatchGreedy>});
}

}  // namespace flowisle
