// libFuzzer's entry to the parsers that we wrote. Each must refuse its input with an InputError or
// read something that is whole.
#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/problems/disruption/events_file.hpp>
#include <flowisle/problems/files/load.hpp>
#include <flowisle/problems/files/native.hpp>
#include <flowisle/problems/files/table.hpp>

#include <algorithm>
#include <stdexcept>

namespace flowisle {
namespace {

void require(bool holds, const std::string& what) {
    if (!holds) throw std::logic_error(what);
}

void check_written_forms(Instance instance) {
    require(count_of(instance.processing) == instance.jobs * instance.machines, "the size");
    require(*std::min_element(instance.processing.begin(), instance.processing.end()) >= 0,
            "signs");
    const std::string json = instance_to_json(instance);
    require(parse_instances(json, "f").at(0) == instance, json);

    // A table keeps the times whatever they are; names may lose their outer blanks.
    instance.name = "f";
    instance.job_names = instance.machine_names = {};
    std::sort(instance.old_jobs.begin(), instance.old_jobs.end());
    const std::string csv = instance_to_csv(instance);
    require(parse_instances(csv, "f").at(0) == instance, csv);
}

template <class Read>
void unless_refused(const Read& read) {
    try {
        read();
    } catch (const InputError& error) {
        require(*error.what() != '\0', "a cause");
    }
}

/// The length chooses the layout, so that any sample file is a seed as it stands.
void read_as_everything(const std::string& bytes) {
    const std::size_t layout = bytes.size() % 16 < kLayoutNames.size() ? bytes.size() % 16 : 0;
    std::vector<Instance> instances;
    unless_refused([&] {
        const std::string text = decode_text(bytes, "f");
        if (text.find("events") == std::string::npos) {
            instances = parse_instances(text, "f", std::string(kLayoutNames[layout]));
        } else {
            const Instance shop{.jobs = 2, .machines = 2, .processing = {1, 2, 3, 4}};
            events_text(read_scenario(shop, text, "f"));
        }
    });
    for (const Instance& instance : instances) check_written_forms(instance);

    if (bytes.find('=') == std::string::npos) return;
    unless_refused([&] {
        const Parameters parameters(
            "ig", {integer_parameter("d", "4", 1, 9, ""), real_parameter("tau", "1", 0, 9, "")},
            bytes);
        require(parameters.integer("d") >= 1 && parameters.real("tau") <= 9, "the ranges");
    });
}

}  // namespace
}  // namespace flowisle

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    flowisle::read_as_everything({data, size});
    return 0;
}
