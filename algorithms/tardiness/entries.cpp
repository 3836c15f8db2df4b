#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

void add_tardiness_entries(Catalogue& /*catalogue*/) {}

}  // namespace flowisle
