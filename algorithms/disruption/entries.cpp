#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/algorithms/disruption/reactive.hpp>
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>

namespace flowisle {

void add_disruption_entries(Catalogue& catalogue) {
    const char* const paper = "Katragjini, Vallada and Ruiz (2013)";
    const auto add_descent = [&](const char* name, const char* summary, int moves) {
        catalogue.add_algorithm({.name = name,
                                 .summary = summary,
                                 .paper = paper,
                                 .problems = {"disrupted"},
                                 .make = [moves](const SearchContext& context, const Parameters&) {
                                     return std::make_unique<SteepestDescent>(context, moves);
                                 }});
    };
    add_descent("repair", "keeps the order, shifts operations right and appends new jobs", 0);
    add_descent("ls", "applies the one best insertion move to the repaired order", 1);
    add_descent("lslo", "repeats ls until a local optimum", SteepestDescent::kToLocalOptimum);
    catalogue.add_algorithm({.name = "ig",
                             .summary = "iterated greedy on the movable jobs, from lslo's result",
                             .paper = paper,
                             .iteration = "a destruction and a repair",
                             .problems = {"disrupted"},
                             .parameters = IteratedGreedy::parameters(),
                             .make = make_search<ReactiveGreedy>});
}

}  // namespace flowisle
