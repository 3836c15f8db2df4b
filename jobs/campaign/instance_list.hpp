// The instances that a campaign names: built-in names, ranges, files and patterns.
#pragma once

#include <flowisle/problems/instance.hpp>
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
    std::vector<std::string> add(const std::string& item, const std::string& layout);

    const Instance& at(const std::string& name) const { return instances_.at(name); }

    /// In the order in which they were first named.
    std::vector<InstanceRecord> records() const;

private:
    std::vector<std::string> sources_of(const std::string& item) const;
    std::string keep(Instance instance, const std::string& origin);

    std::filesystem::path folder_;
    Warn warn_;
    std::map<std::string, Instance> instances_;
    std::vector<std::string> order_;
};

}  // namespace flowisle
