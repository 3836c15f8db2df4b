// The best few of a level's children, chosen without a heap.
#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

namespace flowisle {

/// Keeps the children of least guide, and of those the ones of least number. That order is total,
/// so the list is the same whichever thread offers which child when.
///
/// A falling cutoff turns most children away while they are still in vector lanes. The rest pile
/// up, and the pile is halved around a sampled pivot whenever it has grown to twice the quota.
class Shortlist {
public:
    /// What one thread has yet to hand in.
    class Buffer {
        friend Shortlist;
        std::vector<float> guides_;
        std::vector<std::uint32_t> numbers_;
        int size_ = 0;
    };

    void reset(int quota);

    /// A child with a larger guide has no chance.
    float cutoff() const { return cutoff_.load(std::memory_order_relaxed); }

    /// Offers the children numbered from `first`, a multiple of 16 of them. An infinite guide
    /// stands for no child.
    void offer(Buffer& buffer, std::span<const float> guides, std::uint32_t first);
    void flush(Buffer& buffer);

    /// The numbers of the chosen children, best first, in the low half of each word.
    std::span<const std::uint64_t> ranking();

private:
    void trim();

    int quota_ = 0;
    std::atomic<float> cutoff_{0};
    // On another cache line than the cutoff, which every thread reads for every node.
    alignas(128) std::mutex mutex_;
    std::vector<std::uint64_t> keys_;
    hwy::Sorter sort_;
};

}  // namespace flowisle
