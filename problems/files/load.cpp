#include <flowisle/problems/files/load.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/problems/taillard.hpp>

namespace flowisle {

Instance load_instance(const std::string& source, const std::string& /*layout*/) {
    if (auto instance = built_in_instance(source)) return *instance;
    throw unknown_name("instance", source, built_in_names());
}

}  // namespace flowisle
