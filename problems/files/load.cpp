#include <flowisle/problems/files/load.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/problems/files/benchmark_text.hpp>
#include <flowisle/problems/files/detect.hpp>
#include <flowisle/problems/files/native.hpp>
#include <flowisle/problems/files/table.hpp>
#include <flowisle/problems/taillard.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace flowisle {
namespace {

Layout layout_named(const std::string& name) {
    const auto found = std::ranges::find(kLayoutNames, name);
    if (found != kLayoutNames.end()) return static_cast<Layout>(found - kLayoutNames.begin());
    throw unknown_name("layout", name, {kLayoutNames.begin(), kLayoutNames.end()});
}

bool is_json(std::string_view text, std::string_view file) {
    return text.starts_with('{') || lower_case(file).ends_with(".json") ||
           (text.starts_with('[') && text.ends_with(']'));
}

std::vector<Instance> read(const Source& source, Layout layout) {
    const std::string_view content = trimmed(source.text);
    if (content.empty()) source.fail(source.text, "the file is empty");
    std::vector<Instance> instances;
    if (layout == Layout::json || is_json(content, source.file)) {
        instances.push_back(instance_from_json(source.text, source.file));
        return instances;
    }
    const Rows rows(source);
    if (!is_table(rows, layout)) return read_benchmark_text(rows, layout);
    instances.push_back(read_table(rows, layout));
    return instances;
}

bool exists(const std::string& path) {
    std::error_code error;
    return std::filesystem::status(path, error).type() != std::filesystem::file_type::not_found;
}

Instance choose(std::vector<Instance> instances, const std::string& file, const std::string& part) {
    std::vector<std::string> names;
    for (Instance& instance : instances) {
        if (lower_case(instance.name) == lower_case(part)) return std::move(instance);
        names.push_back(instance.name);
    }
    const auto number = whole_number(part);
    if (!number) throw InputError(file + ": " + unknown_name("instance", part, names).what());
    if (*number >= 1 && *number <= count_of(instances)) return std::move(instances[*number - 1]);
    throw InputError(fmt::format("{}: there is no instance {}; the file holds numbers 1 to {}",
                                 file, part, instances.size()));
}

}  // namespace

std::vector<Instance> parse_instances(std::string_view text, std::string_view file,
                                      const std::string& layout) {
    std::vector<Instance> instances = read({file, text}, layout_named(layout));
    const std::string stem = printable(std::filesystem::path(file).stem().string());
    for (std::size_t k = 0; k < instances.size(); ++k) {
        if (!instances[k].name.empty()) continue;
        instances[k].name = instances.size() == 1 ? stem : fmt::format("{}#{}", stem, k + 1);
    }
    return instances;
}

std::vector<Instance> load_instances(const std::string& source, const std::string& layout) {
    layout_named(layout);
    if (auto instance = built_in_instance(source)) return {std::move(*instance)};
    if (exists(source)) return parse_instances(read_text(source), source, layout);
    if (source.find_first_of("./#") == std::string::npos) {
        const InputError unknown = unknown_name("instance", source, built_in_names());
        throw InputError(fmt::format("{} There is no such file either.", unknown.what()));
    }
    const std::size_t hash = std::min(source.rfind('#'), source.size());
    const std::string file = source.substr(0, hash);
    std::vector<Instance> instances = parse_instances(read_text(file), file, layout);
    std::vector<Instance> chosen;
    chosen.push_back(choose(std::move(instances), file, source.substr(hash + 1)));
    return chosen;
}

Instance load_instance(const std::string& source, const std::string& layout) {
    std::vector<Instance> instances = load_instances(source, layout);
    if (instances.size() == 1) return std::move(instances[0]);
    const std::string& first = instances[0].name;
    const std::string by_name =
        first.ends_with("#1") ? "" : fmt::format(", or by name, as in '{}#{}'", source, first);
    throw InputError(fmt::format("{0} holds {1} instances; choose one from '{0}#1' to '{0}#{1}'{2}",
                                 source, instances.size(), by_name));
}

}  // namespace flowisle
