// Solves an instance from C++, without the command line.
#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/problems/files/load.hpp>

#include <iostream>

int main() {
    using namespace flowisle;
    const Catalogue catalogue = built_in_catalogue();
    const auto problem = catalogue.problem("makespan").make(load_instance("ta001"));
    const auto search = catalogue.algorithm("ig:d=4", "makespan").make({.problem = *problem});
    Driver(*search, {.iterations = 1000}).run();
    std::cout << problem->value(search->best().cost.objective) << '\n';
}
