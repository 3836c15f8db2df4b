#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

void add_no_wait_entries(Catalogue& /*catalogue*/) {}

}  // namespace flowisle
