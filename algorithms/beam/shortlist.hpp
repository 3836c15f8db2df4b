// The best few of a level's children, chosen without a heap.
#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <atomic>
#include <bit>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

namespace flowisle {

/// Keeps the children of least guide, and of those the ones of least number. That order is total,
/// so the list is the same whichever thread offers which child when.
///
/// A falling cutoff turns most children away while they are still in vector lanes. The rest pile
/// up, and the pile is cut back whenever it has grown to twice the quota.
class Shortlist {
public:
    /// What one thread has yet to hand in.
    class Buffer {
        friend Shortlist;
        std::vector<std::uint64_t> keys_;
        int size_ = 0;
    };

    void reset(int quota);

    /// A child with a larger guide has no chance.
    float cutoff() const { return cutoff_.load(std::memory_order_relaxed); }

    /// Offers the children numbered from `first`, a multiple of 16 of them. An infinite guide
    /// stands for no child.
    void offer(Buffer& buffer, std::span<const float> guides, std::uint32_t first);
    void flush(Buffer& buffer);

    /// The chosen children in the order of their numbers, which are the low half of each word.
    std::span<const std::uint64_t> chosen();
    /// The same, best first.
    std::span<const std::uint64_t> ranking();

    static float guide_of(std::uint64_t key) {
        const auto bits = static_cast<std::int32_t>(key >> 32U);
        return std::bit_cast<float>(bits ^ (~bits >> 31 | INT32_MIN));
    }

private:
    void trim();

    int quota_ = 0;
    std::atomic<float> cutoff_{0};
    // On another cache line than the cutoff, which every thread reads for every node.
    alignas(128) std::mutex mutex_;
    std::vector<std::uint64_t> keys_;
    std::vector<std::uint64_t> border_;
    std::vector<int> bins_;
    hwy::Sorter sort_;
};

}  // namespace flowisle
