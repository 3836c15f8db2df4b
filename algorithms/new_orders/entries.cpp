#include <flowisle/algorithms/catalogue.hpp>

namespace flowisle {

void add_new_orders_entries(Catalogue& /*catalogue*/) {}

}  // namespace flowisle
