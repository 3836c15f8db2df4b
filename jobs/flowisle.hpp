// The library in one header, <flowisle/flowisle.hpp>. docs/api.md describes it.
#pragma once

#include <flowisle/algorithms/construction.hpp>
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>
#include <flowisle/algorithms/operators/insertion.hpp>
#include <flowisle/framework/driver.hpp>
#include <flowisle/jobs/campaign/run.hpp>
#include <flowisle/jobs/solve.hpp>
#include <flowisle/problems/files/load.hpp>
#include <flowisle/storage/results_file.hpp>
