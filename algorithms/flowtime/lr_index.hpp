// The index function of Liu and Reeves (2001), with a candidate job in each vector lane.
#pragma once

#include <flowisle/problems/instance.hpp>

#include <tuple>
#include <vector>

namespace flowisle {

/// A sequence that grows at its end, and the jobs that it lacks. Needs three jobs or more.
/// Every lane does the same operations in the same order, so no instruction set changes an index.
class LrIndex {
public:
    explicit LrIndex(const Instance& instance);

    /// The jobs left by rising index, then idle time, then number. At least two must be left.
    Sequence ranking();
    /// The first of ranking().
    Job best();

    void append(Job job);

    /// The sequence, and after it the jobs left.
    Sequence completed() const;

    /// What the kernel reads and writes.
    struct Tables {
        int machines = 0;
        int left = 0;
        std::size_t stride = 0;
        /// Indexed [machine][slot], where the jobs left fill the first slots.
        std::vector<double> times;
        // By machine: when it is free, the weight of its idle time, and the work left for it.
        std::vector<double> front;
        std::vector<double> weights;
        std::vector<double> loads;
        // By slot.
        std::vector<double> indices;
        std::vector<double> idle;
    };

private:
    /// Fills in the indices and idle times, and returns the least index.
    double score();
    auto rank(int slot) const {
        return std::tuple(tables_.indices[slot], tables_.idle[slot], left_[slot]);
    }

    Sequence placed_;
    /// By slot.
    Sequence left_;
    /// By job.
    std::vector<int> slots_;
    Tables tables_;
};

}  // namespace flowisle
