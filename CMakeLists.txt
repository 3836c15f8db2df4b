cmake_minimum_required(VERSION 3.22)
project(flowisle VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Parallel metaheuristics for permutation flowshop scheduling")

option(FLOWISLE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FLOWISLE_INSTALL "Add the rules that install and package" ${PROJECT_IS_TOP_LEVEL})
option(FLOWISLE_BENCHMARKS "Build the benchmarks" OFF)
option(FLOWISLE_WERROR "Treat warnings as errors" OFF)
option(FLOWISLE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

include(cmake/dependencies.cmake)
include(cmake/rooms.cmake)

flowisle_room(framework LIBRARIES OpenMP::OpenMP_CXX HDF5::HDF5 hwy::hwy)
flowisle_room(problems USES framework LIBRARIES hwy::hwy nlohmann_json::nlohmann_json)
flowisle_room(algorithms USES framework problems LIBRARIES hwy::hwy hwy::hwy_contrib)
flowisle_room(islands USES framework LIBRARIES MPI::MPI_C)
flowisle_room(jobs USES framework problems algorithms islands
              LIBRARIES tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)
flowisle_room(analysis USES framework problems LIBRARIES Boost::headers nlohmann_json::nlohmann_json)
flowisle_room(cli USES framework problems algorithms islands jobs analysis
              LIBRARIES Boost::program_options nlohmann_json::nlohmann_json)
include(cmake/generated.cmake)

add_library(flowisle INTERFACE)
add_library(flowisle::flowisle ALIAS flowisle)
target_link_libraries(flowisle INTERFACE flowisle_cli)

add_executable(flowisle_program cli/main.cpp)
set_target_properties(flowisle_program PROPERTIES OUTPUT_NAME flowisle)
add_executable(flowisle::program ALIAS flowisle_program)
target_link_libraries(flowisle_program PRIVATE flowisle)
flowisle_compile_options(flowisle_program)

if(FLOWISLE_INSTALL)
    include(cmake/install.cmake)
endif()
if(FLOWISLE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(FLOWISLE_BENCHMARKS)
    add_subdirectory(benchmarks)
endif()
