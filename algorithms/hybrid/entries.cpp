#include <flowisle/algorithms/families.hpp>
#include <flowisle/algorithms/hybrid/anneal_and_greedy.hpp>
#include <flowisle/algorithms/hybrid/beam_and_greedy.hpp>
#include <flowisle/problems/makespan/makespan.hpp>

namespace flowisle {

void add_hybrid_entries(Catalogue& catalogue) {
    add_for<Makespan, Flowtime>(
        catalogue, {.name = "auto",
                    .summary = "beam passes and ig-batch in turns, sharing their best",
                    .iteration = "an iteration of ig-batch, or now and then a beam pass",
                    .parameters = BeamAndGreedy::parameters(),
                    .make = make_search<BeamAndGreedy>});
    add_for<Tardiness>(catalogue, {.name = "auto",
                                   .summary = "narrow beam passes, then anneal, then ig-batch",
                                   .iteration = "a sweep of anneal or an iteration of ig-batch",
                                   .parameters = AnnealAndGreedy::parameters(),
                                   .make = make_search<AnnealAndGreedy>});
}

}  // namespace flowisle
