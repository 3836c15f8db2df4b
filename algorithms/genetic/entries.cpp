#include <flowisle/algorithms/families.hpp>
#include <flowisle/algorithms/genetic/steady_state.hpp>

namespace flowisle {

void add_genetic_entries(Catalogue& catalogue) {
    catalogue.add_algorithm({.name = "sgat",
                             .summary = "a steady-state genetic algorithm with light local search",
                             .paper = "Ruiz and Allahverdi (2009)",
                             .iteration = "a pair of children",
                             .parameters = SteadyStateGenetic::parameters(),
                             .make = make_search<SteadyStateGenetic>});
}

}  // namespace flowisle
