#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

void add_flowtime_entries(Catalogue& /*catalogue*/) {}

}  // namespace flowisle
