// The instances that a campaign names: built-in names, ranges, files and patterns.
#pragma once

#include <flowisle/problems/posing.hpp>
#include <flowisle/storage/results_file.hpp>

namespace flowisle {

/// "ta008..ta010" as its three names. Any other text stands for itself.
std::vector<std::string> expand_range(const std::string& text);

/// Gathers the instances of all experiments, each under a name of its own.
class InstanceList {
public:
    /// Paths are relative to `folder`.
    InstanceList(std::filesystem::path folder, Warn warn);

    /// Loads what one item of `instances` stands for, and returns the names. A different instance
    /// with a name that is taken is named by its path. Throws an InputError.
    std::vector<std::string> add(const ProblemEntry& problem, const std::string& item,
                                 const std::string& layout);

    const InstanceRecord& at(const std::string& name) const { return instances_.at(name); }

    /// In the order in which they were first named.
    std::vector<InstanceRecord> records() const;

private:
    std::vector<std::string> sources_of(const ProblemEntry& problem, const std::string& item) const;
    std::string keep(const ProblemEntry& problem, InstanceRecord instance,
                     const std::string& origin);

    std::filesystem::path folder_;
    Warn warn_;
    std::map<std::string, InstanceRecord> instances_;
    std::vector<std::string> order_;
};

}  // namespace flowisle
