#include <flowisle/framework/simd.hpp>

#include <flowisle/framework/error.hpp>

#include <hwy/targets.h>

#include <atomic>
#include <cstdint>

namespace flowisle {
namespace {

// Highway gives a better target a lower bit.
constexpr std::int64_t better_than(std::int64_t target) { return target - 1; }

std::int64_t targets_ruled_out(std::string_view name) {
    if (name == "auto" || name == "avx512") return 0;
    if (name == "avx2") return better_than(HWY_AVX2);
    if (name == "sse4") return better_than(HWY_SSE4);
    if (name == "scalar") return better_than(HWY_EMU128);
    throw unknown_name("instruction set", name, simd_names());
}

std::int64_t targets_present() {
    // Asking Highway also resets its choice, so this happens once and before any limit.
    static const std::int64_t present = hwy::SupportedTargets();
    return present;
}

std::atomic<std::int64_t> ruled_out{0};

}  // namespace

const std::vector<std::string>& simd_names() {
    static const std::vector<std::string> names{"auto", "avx512", "avx2", "sse4", "scalar"};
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
    const std::int64_t best = usable & -usable;
    if (best == HWY_AVX3) return "avx512";
    if (best == HWY_AVX2) return "avx2";
    if (best == HWY_SSE4) return "sse4";
    return best == 0 || best >= HWY_EMU128 ? "scalar" : hwy::TargetName(best);
}

}  // namespace flowisle
