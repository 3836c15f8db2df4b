#include <flowisle/algorithms/built_in.hpp>

#include <flowisle/problems/makespan/makespan.hpp>
#include <flowisle/problems/sums/sums.hpp>

namespace flowisle {

// Each family lists its methods, and any problem that is its own, in its folder's entries.cpp.
void add_greedy_entries(Catalogue& catalogue);
void add_beam_entries(Catalogue& catalogue);
void add_hybrid_entries(Catalogue& catalogue);
void add_genetic_entries(Catalogue& catalogue);
void add_flowtime_entries(Catalogue& catalogue);
void add_tardiness_entries(Catalogue& catalogue);
void add_no_wait_entries(Catalogue& catalogue);
void add_new_orders_entries(Catalogue& catalogue);
void add_disruption_entries(Catalogue& catalogue);

Catalogue built_in_catalogue() {
    Catalogue catalogue;
    catalogue.add_problem({.name = "makespan",
                           .summary = "end the last job as early as possible",
                           .paper = "Taillard (1993)",
                           .make = make_problem<Makespan>});
    catalogue.add_problem({.name = "flowtime",
                           .summary = "the least sum of completion times",
                           .paper = "Li and Wang",
                           .make = make_problem<Flowtime>});
    catalogue.add_problem(
        {.name = "tardiness",
         .summary = "the least sum of the times by which jobs miss their due dates",
         .paper = "Karabulut (2016)",
         .uses = {Data::due},
         .make = make_problem<Tardiness>});
    add_greedy_entries(catalogue);
    add_beam_entries(catalogue);
    add_hybrid_entries(catalogue);
    add_genetic_entries(catalogue);
    add_flowtime_entries(catalogue);
    add_tardiness_entries(catalogue);
    add_no_wait_entries(catalogue);
    add_new_orders_entries(catalogue);
    add_disruption_entries(catalogue);
    return catalogue;
}

}  // namespace flowisle
