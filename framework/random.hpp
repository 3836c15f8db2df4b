// Random streams that give the same numbers on every compiler and standard library.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>

namespace flowisle {

/// A seed for a part of some work: an island of a trial, an agent of an island, a trial of a
/// campaign. Neighbouring seeds and neighbouring parts give unrelated results.
std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t part);
std::uint64_t derive_seed(std::uint64_t seed, std::string_view part);

/// Blackman and Vigna's xoshiro256++.
class Random {
public:
    explicit Random(std::uint64_t seed);

    std::uint64_t bits() {
        auto& [a, b, c, d] = state_;
        const std::uint64_t result = std::rotl(a + d, 23) + a;
        const std::uint64_t shifted = b << 17U;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = std::rotl(d, 45);
        return result;
    }

    /// Uniform on 0 to count - 1.
    int below(int count) { return static_cast<int>(scaled(static_cast<std::uint64_t>(count))); }

    /// Uniform on low to high, both included.
    std::int64_t between(std::int64_t low, std::int64_t high) {
        return low + static_cast<std::int64_t>(scaled(static_cast<std::uint64_t>(high - low) + 1));
    }

    /// Uniform on [0, 1).
    double real() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

    bool chance(double probability) { return real() < probability; }

    template <class Container>
    void shuffle(Container& items) {
        for (int left = static_cast<int>(items.size()); left > 1; --left) {
            std::swap(items[left - 1], items[below(left)]);
        }
    }

private:
    // The bias of multiplying without rejection is count / 2^64, far below what any run can see.
    std::uint64_t scaled(std::uint64_t count) {
        return static_cast<std::uint64_t>((static_cast<__uint128_t>(bits()) * count) >> 64U);
    }

    std::array<std::uint64_t, 4> state_{};
};

}  // namespace flowisle
