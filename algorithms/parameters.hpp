// The parameters of an algorithm, as in "ig:d=4,tau=0.4".
#pragma once

#include <any>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// Declares one parameter. Make it with one of the three functions below.
struct Parameter {
    enum class Kind { integer, real, choice };

    std::string name;
    /// The default. It may be a word, such as "auto", that a number's parameter also accepts.
    std::string fallback;
    std::string help;
    Kind kind = Kind::choice;
    double low = 0;
    double high = 0;
    std::vector<std::string> choices{};
    /// If it chooses a part: the PartEntry::make of each choice.
    std::map<std::string, std::any> parts{};
    /// If it is a part's own: the parameter and the value that choose the part.
    std::pair<std::string, std::string> only_with{};

    const std::string& default_value() const { return fallback; }
};

Parameter integer_parameter(std::string name, std::string default_value, int low, int high,
                            std::string help);
Parameter real_parameter(std::string name, std::string default_value, double low, double high,
                         std::string help);
/// The first choice is the default.
Parameter choice_parameter(std::string name, std::vector<std::string> choices, std::string help);

class Parameters;
struct SearchContext;

/// One choice for a part of an algorithm, such as an acceptance rule. The type says which part.
template <class Part>
struct PartEntry {
    using Make = std::function<Part(const SearchContext&, const Parameters&)>;

    std::string name;
    /// Its own, which exist only while it is chosen. It may read the algorithm's too.
    std::vector<Parameter> parameters{};
    /// Called once for each search, so the part may keep a state.
    Make make;
};

/// Adds a choice to each parameter that chooses parts of the type of `make`.
void add_part(std::vector<Parameter>& declared, const std::string& name,
              const std::vector<Parameter>& own, const std::any& make);

/// The checked values of an algorithm's parameters, with defaults for those not given.
class Parameters {
public:
    /// Reads "key=value,key=value". Throws an InputError for an unknown key or a bad value.
    Parameters(std::string_view algorithm, const std::vector<Parameter>& declared,
               std::string_view text);

    const std::string& text(const std::string& name) const { return values_.at(name); }
    int integer(const std::string& name) const;
    double real(const std::string& name) const;

    /// Makes the part that the parameter has chosen.
    template <class Part>
    Part part(const std::string& name, const SearchContext& context) const {
        return std::any_cast<const typename PartEntry<Part>::Make&>(parts_.at(name))(context,
                                                                                     *this);
    }

private:
    std::map<std::string, std::string> values_;
    std::map<std::string, std::any> parts_;
};

}  // namespace flowisle
