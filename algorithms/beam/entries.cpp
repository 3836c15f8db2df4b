#include <flowisle/algorithms/beam/iterative_beam.hpp>
#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {
namespace {

void add_entries(Catalogue& catalogue, const std::string& problem, Objective objective) {
    catalogue.add_algorithm(
        {.name = "beam",
         .summary = "beam searches of doubling width, with a vector lane for each child",
         .paper = objective == Objective::tardiness
                      ? "Fernandez-Viagas, Valente and Framinan (2018)"
                      : "Libralesso, Focke, Secardin and Jost (2022)",
         .iteration = "a beam pass",
         .problems = {problem},
         .parameters = IterativeBeam::parameters(objective),
         .make = make_search<IterativeBeam>});
}

}  // namespace

void add_beam_entries(Catalogue& catalogue) {
    add_entries(catalogue, "makespan", Objective::makespan);
    add_entries(catalogue, "flowtime", Objective::flowtime);
    add_entries(catalogue, "tardiness", Objective::tardiness);
}

}  // namespace flowisle
