// The parameters of an algorithm, as in "ig:d=4,tau=0.4".
#pragma once

#include <any>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// Declares one parameter. Make it with one of the functions below.
struct Parameter {
    enum class Kind { integer, real, choice, file };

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
    /// If it names a file: throws an InputError for a text that will not do.
    std::function<void(const std::string& path, const std::string& text)> check_file{};

    const std::string& default_value() const { return fallback; }
};

Parameter integer_parameter(std::string name, std::string default_value, int low, int high,
                            std::string help);
Parameter real_parameter(std::string name, std::string default_value, double low, double high,
                         std::string help);
/// The first choice is the default.
Parameter choice_parameter(std::string name, std::vector<std::string> choices, std::string help);
/// Names a text file, whose text the results then hold. The default is a word that stands for none.
Parameter file_parameter(std::string name, std::string default_value,
                         decltype(Parameter::check_file) check, std::string help);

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

    /// The text of the file that the parameter names, or nothing if it has its default.
    std::optional<std::string> file_text(const std::string& name) const;

    /// Takes the text of each named file from `text_of`, in place of the disk, and checks it.
    void read_files(const std::function<std::string(const std::string& path)>& text_of);

    /// Makes the part that the parameter has chosen.
    template <class Part>
    Part part(const std::string& name, const SearchContext& context) const {
        return std::any_cast<const typename PartEntry<Part>::Make&>(parts_.at(name))(context,
                                                                                     *this);
    }

private:
    struct File {
        decltype(Parameter::check_file) check;
        std::optional<std::string> text{};
    };

    std::map<std::string, std::string> values_;
    std::map<std::string, File> files_;
    std::map<std::string, std::any> parts_;
};

}  // namespace flowisle
