// What a results file holds besides its trials: attributes, plan, instances and failures.
#pragma once

#include <flowisle/framework/results.hpp>
#include <flowisle/storage/hdf5.hpp>

namespace flowisle {

void write_header(hdf5::File& file, const Results& results);

/// Results without trials.
Results read_header(const hdf5::File& file);

}  // namespace flowisle
