#include <flowisle/storage/header.hpp>

#include <flowisle/framework/version.hpp>
#include <flowisle/storage/results_file.hpp>
#include <flowisle/storage/table.hpp>

namespace flowisle {
namespace {

using namespace schema;

template <class Row>
void write_table(hdf5::File& file, const std::string& group, const std::vector<Row>& rows) {
    append_rows(file, group, pointers_to(rows));
}

template <class Row>
std::vector<Row> read_table(const hdf5::File& file, const std::string& group,
                            const std::string& column) {
    return read_rows<Row>(file, group, {0, file.length(group + "/" + column)});
}

void write_plan(hdf5::File& file, const std::vector<ExperimentRecord>& experiments) {
    std::vector<PlanItem> instances;
    std::vector<PlanItem> algorithms;
    std::vector<PlanValue<std::string>> options;
    std::vector<PlanValue<double>> best_known;
    for (const ExperimentRecord& experiment : experiments) {
        const std::string& owner = experiment.name;
        for (const auto& name : experiment.instances) instances.push_back({owner, name});
        for (const auto& name : experiment.algorithms) algorithms.push_back({owner, name});
        for (const auto& [key, value] : experiment.options) options.push_back({owner, key, value});
        for (const auto& [name, value] : experiment.best_known) {
            best_known.push_back({owner, name, value});
        }
    }
    write_table(file, "plan/experiments", experiments);
    write_table(file, "plan/instances", instances);
    write_table(file, "plan/algorithms", algorithms);
    write_table(file, "plan/options", options);
    write_table(file, "plan/best_known", best_known);
}

std::vector<ExperimentRecord> read_plan(const hdf5::File& file) {
    auto experiments = read_table<ExperimentRecord>(file, "plan/experiments", "name");
    const auto owner = [&](const auto& row) -> ExperimentRecord& {
        for (ExperimentRecord& experiment : experiments) {
            if (experiment.name == row.experiment) return experiment;
        }
        throw hdf5::Error("/plan lacks the experiment '" + row.experiment + "'");
    };
    for (const auto& row : read_table<PlanItem>(file, "plan/instances", "name")) {
        owner(row).instances.push_back(row.name);
    }
    for (const auto& row : read_table<PlanItem>(file, "plan/algorithms", "name")) {
        owner(row).algorithms.push_back(row.name);
    }
    for (const auto& row : read_table<PlanValue<std::string>>(file, "plan/options", "name")) {
        owner(row).options[row.name] = row.value;
    }
    for (const auto& row : read_table<PlanValue<double>>(file, "plan/best_known", "name")) {
        owner(row).best_known[row.name] = row.value;
    }
    return experiments;
}

}  // namespace

void write_header(hdf5::File& file, const Results& results) {
    file.set_attribute("format_version", kFormatVersion);
    file.set_attribute("name", results.name);
    file.set_attribute("version",
                       results.version.empty() ? std::string(version()) : results.version);
    file.set_attribute("commit", results.commit.empty() ? std::string(commit()) : results.commit);
    file.set_attribute("campaign", results.campaign);
    file.set_attribute("revision", results.revision);
    write_plan(file, results.experiments);
    write_table(file, "instances", results.instances);
    write_table(file, "failures", results.failures);
}

Results read_header(const hdf5::File& file) {
    return {.name = file.text_attribute("name"),
            .version = file.text_attribute("version"),
            .commit = file.text_attribute("commit"),
            .campaign = file.text_attribute("campaign"),
            .revision = file.integer_attribute("revision"),
            .experiments = read_plan(file),
            .instances = read_table<InstanceRecord>(file, "instances", "name"),
            .failures = read_table<FailureRecord>(file, "failures", "cause")};
}

}  // namespace flowisle
