// library_probe INSTANCE PROBLEM ALGORITHM ISLANDS: the sequence of flowisle::solve, counted from
// 1, for seed 7 and 40 iterations. With 0 islands it names none.
#include <flowisle/flowisle.hpp>

#include <iostream>

int main(int /*argc*/, char** argv) {
    flowisle::SolveOptions options{argv[2], argv[3], {.iterations = 40}, {}, 7};
    if (const int islands = std::stoi(argv[4])) options.islands = islands;
    for (const auto job : flowisle::solve(flowisle::load_instance(argv[1]), options).sequence)
        std::cout << job + 1 << ' ';
}
