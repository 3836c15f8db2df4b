// The parameters of an algorithm, as in "ig:d=4,tau=0.4".
#pragma once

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

    const std::string& default_value() const { return fallback; }
};

Parameter integer_parameter(std::string name, std::string default_value, int low, int high,
                            std::string help);
Parameter real_parameter(std::string name, std::string default_value, double low, double high,
                         std::string help);
/// The first choice is the default.
Parameter choice_parameter(std::string name, std::vector<std::string> choices, std::string help);

/// The checked values of an algorithm's parameters, with defaults for those not given.
class Parameters {
public:
    /// Reads "key=value,key=value". Throws an InputError for an unknown key or a bad value.
    Parameters(std::string_view algorithm, const std::vector<Parameter>& declared,
               std::string_view text);

    const std::string& text(const std::string& name) const { return values_.at(name); }
    int integer(const std::string& name) const;
    double real(const std::string& name) const;

private:
    std::map<std::string, std::string> values_;
};

}  // namespace flowisle
