// Solves an instance from C++, and gets the answer of
// `flowisle solve ta001 --algorithm ig:d=4 --iterations 1000`.
#include <flowisle/flowisle.hpp>

#include <iostream>

int main() {
    const auto result = flowisle::solve(flowisle::load_instance("ta001"),
                                        {.algorithm = "ig:d=4", .budget = {.iterations = 1000}});
    std::cout << result.objective << '\n';
}
