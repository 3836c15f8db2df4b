// A model says, for any instance and width, how far each term of the guide is from its start.
#pragma once

#include <flowisle/algorithms/beam/tree.hpp>
#include <flowisle/algorithms/learned/statistics.hpp>
#include <flowisle/algorithms/parameters.hpp>

#include <string>
#include <string_view>

namespace flowisle::learned {

struct Model {
    /// Every term at its start.
    static Model untrained(Objective objective);
    static const Model& built_in(Objective objective);
    /// The one that the parameter `model` names.
    static Model chosen(Objective objective, const Parameters& parameters);

    /// Throws an InputError that names the file, if it is damaged or for another problem.
    static Model parse(std::string_view file, const std::string& text, Objective objective);
    /// With four decimals.
    std::string text() const;

    Guide guide(const Statistics& shop, int width) const;

    Objective objective;
    /// How it was made, on one line.
    std::string origin;
    /// Indexed [term][descriptor].
    std::vector<std::vector<double>> weights;
};

Parameter model_parameter(Objective objective);

/// The files in models/, in the order of Objective. The build writes this function.
const char* built_in_model_text(int objective);

}  // namespace flowisle::learned
