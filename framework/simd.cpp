#include <flowisle/framework/simd.hpp>

#include <flowisle/framework/error.hpp>

#include <hwy/targets.h>

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace flowisle {
namespace {

struct InstructionSet {
    std::string name;
    std::int64_t target;
    int bits;
};

// Those that the build compiles, widest first.
const std::vector<InstructionSet>& instruction_sets() {
    static const std::vector<InstructionSet> sets{{"avx512", HWY_AVX3, 512},
                                                  {"avx2", HWY_AVX2, 256},
                                                  {"sse4", HWY_SSE4, 128},
                                                  {"neon", HWY_NEON, 128},
                                                  {"scalar", HWY_EMU128 | HWY_SCALAR, 0}};
    return sets;
}

// A name limits the width, so a campaign that was written for one family of CPUs runs on another.
std::int64_t targets_ruled_out(std::string_view name) {
    const auto& sets = instruction_sets();
    const auto widest =
        name == "auto" ? sets.begin()
                       : std::ranges::find_if(sets, [&](auto& set) { return set.name == name; });
    if (widest == sets.end()) throw unknown_name("instruction set", name, simd_names());
    std::int64_t targets = 0;
    for (const InstructionSet& set : sets) targets |= set.bits > widest->bits ? set.target : 0;
    return targets;
}

std::int64_t targets_present() {
    // Asking Highway also resets its choice, so this happens once and before any limit.
    static const std::int64_t present = hwy::SupportedTargets();
    return present;
}

std::atomic<std::int64_t> ruled_out{0};

}  // namespace

const std::vector<std::string>& simd_names() {
    static const std::vector<std::string> names{"auto", "avx512", "avx2", "sse4", "neon", "scalar"};
    return names;
}

void limit_simd(std::string_view name) {
    const std::int64_t targets = targets_ruled_out(name);
    const std::int64_t allowed = targets_present() & ~targets;
    if (ruled_out.exchange(targets) == targets) return;
    hwy::DisableTargets(targets);
    hwy::GetChosenTarget().Update(allowed);
}

std::string simd_in_use() {
    const std::int64_t usable = targets_present() & HWY_TARGETS & ~ruled_out;
    for (const InstructionSet& set : instruction_sets()) {
        if ((usable & set.target) != 0) return set.name;
    }
    return "scalar";
}

}  // namespace flowisle
