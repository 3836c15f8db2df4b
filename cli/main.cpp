#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/cli/program.hpp>

int main(int argc, char** argv) {
    return flowisle::run_program(argc, argv, flowisle::built_in_catalogue());
}
