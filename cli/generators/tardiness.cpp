#include <flowisle/cli/generators.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/problems/sums/generator.hpp>

namespace flowisle::cli {
namespace {

std::vector<GeneratedFile> whole_design(const Invocation& call) {
    for (const std::string name : {"jobs", "machines", "tardiness-factor", "due-range"}) {
        if (call.has(name))
            throw InputError("--design sets every size and due date; drop --" + name);
    }
    std::vector<GeneratedFile> files;
    for (const Instance& instance : tardiness_design(call.seed()))
        files.push_back(generated_file(instance));
    return files;
}

std::vector<GeneratedFile> make(const Invocation& call) {
    if (call.has("design")) return whole_design(call);
    const TardinessClass kind{
        .jobs = static_cast<int>(call.integer("jobs", 50, 1, kMaxJobs)),
        .machines = static_cast<int>(call.integer("machines", 10, 1, kMaxMachines)),
        .tardiness_factor = call.real("tardiness-factor", 0.4, 0, 1),
        .due_range = call.real("due-range", 0.6, 0, 2)};
    return {generated_file(tardiness_instance(kind, call.seed()))};
}

}  // namespace

Generator tardiness_generator() {
    return {
        .kind = "tardiness",
        .summary = "times and due dates (Vallada, Ruiz and Minella, 2008)",
        .options = {{"jobs", "N", "the number of jobs"},
                    {"machines", "M", "the number of machines"},
                    {"tardiness-factor", "T", "how early the due dates are, 0 to 1; default 0.4"},
                    {"due-range", "R", "how far the due dates spread, 0 to 2; default 0.6"},
                    {"design", "", "every instance of the paper's design, into a folder"}},
        .make = make};
}

}  // namespace flowisle::cli
