#include <flowisle/cli/generators.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/problems/no_wait/generator.hpp>

namespace flowisle::cli {
namespace {

std::vector<GeneratedFile> whole_design(const Invocation& call) {
    for (const std::string name : {"jobs", "machines", "max-release"}) {
        if (call.has(name)) {
            throw InputError("--design sets every size and release date; drop --" + name);
        }
    }
    // A class takes five seeds in a row, and no two designs may share an instance.
    const std::uint64_t first_seed = 5 * call.seed() - 4;
    std::vector<GeneratedFile> files;
    for (const NoWaitClass kind : no_wait_classes()) {
        for (const Instance& instance : no_wait_instances(kind, first_seed)) {
            files.push_back(generated_file(instance));
        }
    }
    return files;
}

std::vector<GeneratedFile> make(const Invocation& call) {
    if (call.has("design")) return whole_design(call);
    const NoWaitClass kind{
        .jobs = static_cast<int>(call.integer("jobs", 50, 1, kMaxJobs)),
        .machines = static_cast<int>(call.integer("machines", 5, 1, kMaxMachines)),
        .max_release = call.integer("max-release", 100, 0, kMaxTime)};
    return {generated_file(no_wait_instance(kind, call.seed()))};
}

}  // namespace

Generator no_wait_generator() {
    return {.kind = "no-wait",
            .summary = "times, setups and release dates (França, Tin and Buriol)",
            .options = {{"jobs", "N", "the number of jobs"},
                        {"machines", "M", "the number of machines"},
                        {"max-release", "R", "the latest release date, or 0 for none; default 100"},
                        {"design", "", "every instance of the paper's design, into a folder"}},
            .make = make};
}

}  // namespace flowisle::cli
