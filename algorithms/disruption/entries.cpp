#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

void add_disruption_entries(Catalogue& /*catalogue*/) {}

}  // namespace flowisle
