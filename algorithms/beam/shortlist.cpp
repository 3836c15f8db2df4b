#include <flowisle/algorithms/beam/shortlist.hpp>

#include <flowisle/framework/solution.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flowisle/algorithms/beam/shortlist.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace flowisle::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Fills `found` up to a whole vector.
void find_bins(const std::uint64_t* keys, int count, float low, float scale, int bins, int* found) {
    const hn::CappedTag<float, 16> reals;
    const hn::RebindToSigned<decltype(reals)> ints;
    for (int k = 0; k < count; ++k) found[k] = std::bit_cast<int>(Shortlist::guide_of(keys[k]));
    for (int k = 0; k < count; k += static_cast<int>(hn::Lanes(reals))) {
        const auto guide = hn::BitCast(reals, hn::LoadU(ints, found + k));
        const auto place =
            hn::Max((guide - hn::Set(reals, low)) * hn::Set(reals, scale), hn::Zero(reals));
        hn::StoreU(
            hn::ConvertTo(ints, hn::Min(place, hn::Set(reals, static_cast<float>(bins - 1)))), ints,
            found + k);
    }
}

// Highway's Compress would suit, but on AVX2 its version 1.0 copies a table at every call.
int sift_guides(const float* guides, int count, std::uint32_t first, float cutoff,
                std::uint64_t* keys) {
    constexpr int kRun = 64;
    const hn::CappedTag<float, 16> reals;
    const auto lanes = static_cast<int>(hn::Lanes(reals));
    int kept = 0;
    for (int run = 0; run < count; run += kRun) {
        std::uint64_t good = 0;
        for (int at = 0, end = std::min(kRun, count - run); at < end; at += lanes) {
            std::uint8_t bytes[8]{};
            hn::StoreMaskBits(reals, hn::LoadU(reals, guides + run + at) <= hn::Set(reals, cutoff),
                              bytes);
            good |= std::uint64_t{bytes[0] | unsigned{bytes[1]} << 8U} << at;
        }
        for (; good != 0; good &= good - 1) {
            const int at = run + std::countr_zero(good);
            // Flips bits so that the words order as the floats do.
            const auto bits = std::bit_cast<std::int32_t>(guides[at] + 0.0F);
            const auto ordered = static_cast<std::uint32_t>(bits ^ (bits >> 31 | INT32_MIN));
            keys[kept++] = std::uint64_t{ordered} << 32U | (first + at);
        }
    }
    return kept;
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {
namespace {

HWY_EXPORT(find_bins);
HWY_EXPORT(sift_guides);

constexpr int kBufferSize = 512;

}  // namespace

void Shortlist::reset(int quota) {
    quota_ = quota;
    cutoff_ = std::numeric_limits<float>::max();
    keys_.clear();
}

void Shortlist::offer(Buffer& buffer, std::span<const float> guides, std::uint32_t first) {
    if (const std::size_t room = kBufferSize + guides.size(); buffer.keys_.size() < room)
        buffer.keys_.resize(room);
    buffer.size_ += HWY_DYNAMIC_DISPATCH(sift_guides)(guides.data(), count_of(guides), first,
                                                      cutoff(), &buffer.keys_[buffer.size_]);
    if (buffer.size_ >= std::min(quota_, kBufferSize)) flush(buffer);
}

void Shortlist::flush(Buffer& buffer) {
    const std::scoped_lock lock(mutex_);
    keys_.insert(keys_.end(), buffer.keys_.begin(),
                 buffer.keys_.begin() + std::exchange(buffer.size_, 0));
    if (count_of(keys_) >= 2 * quota_) trim();
}

// Keeps the order. A histogram of the guides finds
// the bin of the last key that is wanted: comparing keys costs a wrong guess half the time.
void Shortlist::trim() {
    constexpr int kMostBins = 512;
    constexpr int kSample = 16;
    const int size = count_of(keys_);
    if (size <= quota_) return;
    std::uint64_t least = keys_[0];
    std::uint64_t most = least;
    for (int k = 0; k < size; k += size / kSample + 1) {
        least = std::min(least, keys_[k]);
        most = std::max(most, keys_[k]);
    }
    const int bins = std::min(kMostBins, size / 4 + 2);
    const float low = guide_of(least);
    const float scale = static_cast<float>(bins - 1) / std::max(guide_of(most) - low, 1e-20F);
    bins_.resize(size + 16);
    HWY_DYNAMIC_DISPATCH(find_bins)(keys_.data(), size, low, scale, bins, bins_.data());
    std::array<int, kMostBins> counts;
    std::fill_n(counts.begin(), bins, 0);
    for (int k = 0; k < size; ++k) ++counts[bins_[k]];

    int wanted = quota_;
    int last_bin = 0;
    while (counts[last_bin] < wanted) wanted -= counts[last_bin++];
    border_.clear();
    for (int k = 0; k < size; ++k) {
        if (bins_[k] == last_bin) border_.push_back(keys_[k]);
    }
    std::ranges::nth_element(border_, border_.begin() + wanted - 1);
    const std::uint64_t last = border_[wanted - 1];
    // std::erase_if would branch on each key.
    std::size_t kept = 0;
    for (const std::uint64_t key : keys_) {
        keys_[kept] = key;
        kept += key <= last ? 1 : 0;
    }
    keys_.resize(kept);
    cutoff_ = guide_of(last);
}

std::span<const std::uint64_t> Shortlist::chosen() {
    trim();
    const auto number = [](std::uint64_t key) { return static_cast<std::uint32_t>(key); };
    if (std::ranges::is_sorted(keys_, {}, number)) return keys_;
    for (std::uint64_t& key : keys_) key = std::rotl(key, 32);
    sort_(keys_.data(), keys_.size(), hwy::SortAscending());
    for (std::uint64_t& key : keys_) key = std::rotl(key, 32);
    return keys_;
}

std::span<const std::uint64_t> Shortlist::ranking() {
    trim();
    if (keys_.size() > 1) sort_(keys_.data(), keys_.size(), hwy::SortAscending());
    return keys_;
}

}  // namespace flowisle
#endif
