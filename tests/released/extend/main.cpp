// The whole of flowisle, with one more problem and one more algorithm.
#include "annealing.hpp"
#include "blocking.hpp"

#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/cli/program.hpp>

int main(int argc, char** argv) {
    using namespace flowisle;
    Catalogue catalogue = built_in_catalogue();
    catalogue.add_problem({.name = "blocking",
                           .summary = "the makespan with no buffers between the machines",
                           .make = make_problem<myshop::Blocking>});
    catalogue.add_algorithm(
        {.name = "annealing",
         .summary = "simulated annealing by random insertions, reheated when it is cold",
         .iteration = "ten moves a job at one temperature",
         .parameters = {real_parameter("heat", "4", 0, 1000, "first temperature factor"),
                        real_parameter("cooling", "0.99", 0, 1, "factor for each iteration")},
         .make = make_search<myshop::Annealing>});
    return run_program(argc, argv, catalogue);
}
