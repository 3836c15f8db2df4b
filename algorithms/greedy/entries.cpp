#include <flowisle/algorithms/families.hpp>
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/problems/makespan/makespan.hpp>

namespace flowisle {

void add_greedy_entries(Catalogue& catalogue) {
    catalogue.add_algorithm({.name = "neh",
                             .summary = "inserts the jobs one by one at their best positions",
                             .paper = "Nawaz, Enscore and Ham (1983)",
                             .make = make_construction<neh>});
    catalogue.add_algorithm(greedy_entry(
        {"ig", "iterated greedy, with a descent job by job", "Ruiz and Stützle (2007)"}, ""));
    catalogue.add_algorithm(greedy_entry(
        {"ig-batch", "iterated greedy, with a descent by blocks of 32 jobs in vector lanes"},
        batch_greedy("start=neh-idle")));
    // The descent before the repair is that of Dubois-Lacoste, Pagnozzi and Stützle (2017).
    add_for<Makespan>(catalogue,
                      greedy_entry({.name = "ig-batch",
                                    .summary = "the same, with a descent before the repair too",
                                    .iteration = "a destruction, a repair and their descents"},
                                   batch_greedy("start=neh-idle,d=2,tau=0.7,partial=yes")));
    catalogue.add_algorithm(greedy_entry({"auto", "ig-batch, where a problem has nothing better"},
                                         batch_greedy("start=neh-idle")));
}

}  // namespace flowisle
