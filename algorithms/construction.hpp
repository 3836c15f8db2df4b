// Searches that build one solution and end.
#pragma once

#include <flowisle/framework/search.hpp>

#include <functional>
#include <utility>

namespace flowisle {

class Construction final : public Search {
public:
    /// Returns a complete solution, even when the deadline expires.
    using Recipe = std::function<Solution(Scans&, Deadline&)>;

    Construction(const SearchContext& context, Recipe recipe)
        : Search(context), recipe_(std::move(recipe)) {}

    void start(Deadline& deadline) override {
        offer(recipe_(scans_, deadline));
        finish();
    }

private:
    Recipe recipe_;
};

}  // namespace flowisle
