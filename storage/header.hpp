// What a results file holds besides its trials: attributes, plan, instances and failures.
#pragma once

#include <flowisle/storage/hdf5.hpp>
#include <flowisle/storage/results.hpp>

namespace flowisle {

void write_header(hdf5::File& file, const Results& results);

/// Results without trials.
Results read_header(const hdf5::File& file);

}  // namespace flowisle
