#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/algorithms/hybrid/anneal_and_greedy.hpp>
#include <flowisle/algorithms/hybrid/beam_and_greedy.hpp>

namespace flowisle {

void add_hybrid_entries(Catalogue& catalogue) {
    catalogue.add_algorithm({.name = "auto",
                             .summary = "beam passes and ig-batch in turns, sharing their best",
                             .iteration = "an iteration of ig-batch, or now and then a beam pass",
                             .problems = {"makespan", "flowtime"},
                             .parameters = BeamAndGreedy::parameters(),
                             .make = make_search<BeamAndGreedy>});
    catalogue.add_algorithm({.name = "auto",
                             .summary = "narrow beam passes, then anneal, then ig-batch",
                             .iteration = "a sweep of anneal or an iteration of ig-batch",
                             .problems = {"tardiness"},
                             .parameters = AnnealAndGreedy::parameters(),
                             .make = make_search<AnnealAndGreedy>});
}

}  // namespace flowisle
