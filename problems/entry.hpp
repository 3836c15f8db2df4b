// A problem's line in the catalogue.
#pragma once

#include <flowisle/problems/flowshop.hpp>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace flowisle {

/// The optional parts of an instance.
enum class Data { due, release, setup, old_jobs };

struct ProblemEntry {
    std::string name;
    std::string summary;
    std::string paper{};
    /// The optional data that it reads. The user is warned of any other that an instance holds.
    std::vector<Data> uses{};
    /// Throws an InputError if the instance lacks what the problem needs.
    std::function<std::unique_ptr<Flowshop>(const Instance&)> make;
};

/// The `make` of a problem whose constructor takes an instance.
template <class Kind>
std::unique_ptr<Flowshop> make_problem(const Instance& instance) {
    return std::make_unique<Kind>(instance);
}

}  // namespace flowisle
