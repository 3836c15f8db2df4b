// A list made from another.
#pragma once

#include <functional>
#include <iterator>
#include <vector>

namespace flowisle {

/// What a function, or a pointer to a member, gives for each item in turn.
template <class Items, class Function>
auto mapped(const Items& items, Function function) {
    std::vector<std::remove_cvref_t<decltype(std::invoke(function, *std::begin(items)))>> results;
    results.reserve(std::size(items));
    for (const auto& item : items) results.push_back(std::invoke(function, item));
    return results;
}

}  // namespace flowisle
