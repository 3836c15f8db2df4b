// The problems and algorithms that a program knows by name.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/framework/search.hpp>
#include <flowisle/problems/entry.hpp>

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace flowisle {

struct AlgorithmEntry {
    std::string name;
    std::string summary;
    std::string paper{};
    /// What one iteration is. Empty for a construction, which has none and runs to its end.
    std::string iteration{};
    /// The problems that it is for; empty for all. An entry that names a problem goes before a
    /// general one of the same name.
    std::vector<std::string> problems{};
    std::vector<Parameter> parameters{};
    /// Should be quick: the work of a search belongs in start() and step(), where it is timed.
    std::function<std::unique_ptr<Search>(const SearchContext&, const Parameters&)> make;
    /// The iterations to run when no budget is given; without it, a search gets time factor 10.
    std::function<std::int64_t(const Problem&, const Parameters&)> default_iterations{};
    /// Whether it hands work to SearchContext::executor, and so can spread over ranks.
    bool uses_executor = false;
};

/// The `make` of a search whose constructor takes the context and the parameters.
template <class Kind>
std::unique_ptr<Search> make_search(const SearchContext& context, const Parameters& parameters) {
    return std::make_unique<Kind>(context, parameters);
}

/// An entry with checked values for its parameters.
struct Algorithm {
    const AlgorithmEntry* entry;
    Parameters parameters;

    std::unique_ptr<Search> make(const SearchContext& context) const {
        return entry->make(context, parameters);
    }
};

class Catalogue {
public:
    void add_problem(ProblemEntry entry) { problems_.push_back(std::move(entry)); }
    void add_algorithm(AlgorithmEntry entry) { algorithms_.push_back(std::move(entry)); }

    const std::deque<ProblemEntry>& problems() const { return problems_; }
    const std::deque<AlgorithmEntry>& algorithms() const { return algorithms_; }

    /// Throws an InputError for an unknown name.
    const ProblemEntry& problem(std::string_view name) const;

    /// Reads "NAME[:key=value,...]". Throws an InputError for an unknown name or parameter, a bad
    /// value, or an algorithm that makes no sense for the problem.
    Algorithm algorithm(std::string_view spelling, std::string_view problem) const;

private:
    std::deque<ProblemEntry> problems_;
    std::deque<AlgorithmEntry> algorithms_;
};

}  // namespace flowisle
