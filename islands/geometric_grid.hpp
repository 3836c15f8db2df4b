// Counts that grow sparser as they rise, so that notes taken at them stay few on any run.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace flowisle::islands {

/// The counts with at most so many significant bits: all below 2^bits, and from there on
/// 2^(bits - 1) in each doubling. They do not depend on how far a run will go, and every multiple
/// of spacing(n) up to n is one.
struct GeometricGrid {
    int bits = 1;

    std::int64_t spacing(std::int64_t count) const {
        const auto width = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(count)));
        return std::int64_t{1} << std::max(0, width - bits);
    }

    /// The first at or after `count`.
    std::int64_t next(std::int64_t count) const {
        const std::int64_t step = spacing(count);
        return (count + step - 1) / step * step;
    }

    bool contains(std::int64_t count) const { return next(count) == count; }
};

}  // namespace flowisle::islands
