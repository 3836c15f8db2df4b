// The nodes that a local search has yet to look at.
#pragma once

#include <flowisle/framework/solution.hpp>

#include <cstdint>
#include <vector>

namespace flowisle {

/// A stack that holds each node at most once.
class Worklist {
public:
    explicit Worklist(int nodes) : held_(nodes) {}

    bool empty() const { return stack_.empty(); }
    Job top() const { return stack_.back(); }

    void push(Job node) {
        if (held_[node] != 0) return;
        held_[node] = 1;
        stack_.push_back(node);
    }

    Job pop() {
        const Job node = stack_.back();
        stack_.pop_back();
        held_[node] = 0;
        return node;
    }

    void clear() {
        while (!empty()) pop();
    }

private:
    Sequence stack_;
    std::vector<std::uint8_t> held_;
};

}  // namespace flowisle
