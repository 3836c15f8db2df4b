#include <flowisle/cli/generators.hpp>
#include <flowisle/problems/taillard.hpp>

namespace flowisle::cli {
namespace {

std::vector<GeneratedFile> make(const Invocation& call) {
    const auto jobs = static_cast<int>(call.integer("jobs", 20, 1, kMaxJobs));
    const auto machines = static_cast<int>(call.integer("machines", 5, 1, kMaxMachines));
    // Small seeds would give related streams, so Taillard's generator gets one derived from ours.
    constexpr std::int64_t kLargestSeed = 2'147'483'646;
    const auto derived = 1 + derive_seed(call.seed(), "taillard") % kLargestSeed;
    const auto seed =
        call.integer("time-seed", static_cast<std::int64_t>(derived), 1, kLargestSeed);
    return {generated_file(taillard_instance(jobs, machines, seed))};
}

}  // namespace

Generator taillard_generator() {
    return {.kind = "taillard",
            .summary = "times uniform on 1 to 99, at any size (Taillard, 1993)",
            .options = {{"jobs", "N", "the number of jobs"},
                        {"machines", "M", "the number of machines"},
                        {"time-seed", "N", "a seed from Taillard's tables, in place of --seed"}},
            .make = make};
}

}  // namespace flowisle::cli
