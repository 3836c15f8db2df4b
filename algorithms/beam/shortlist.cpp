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

int sift_guides(const float* guides, int count, std::uint32_t first, float cutoff,
                float* kept_guides, std::uint32_t* kept_numbers) {
    const hn::CappedTag<float, 16> reals;
    const hn::RebindToUnsigned<decltype(reals)> words;
    const auto lanes = static_cast<std::uint32_t>(hn::Lanes(reals));
    auto numbers = hn::Iota(words, 0) + hn::Set(words, first);
    std::size_t kept = 0;
    for (int at = 0; at < count; at += static_cast<int>(lanes)) {
        const auto guide = hn::LoadU(reals, guides + at);
        const auto good = guide <= hn::Set(reals, cutoff);
        hn::StoreU(hn::Compress(guide, good), reals, kept_guides + kept);
        hn::StoreU(hn::Compress(numbers, hn::RebindMask(words, good)), words, kept_numbers + kept);
        kept += hn::CountTrue(reals, good);
        numbers += hn::Set(words, lanes);
    }
    return static_cast<int>(kept);
}

}  // namespace flowisle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace flowisle {
namespace {

HWY_EXPORT(sift_guides);

constexpr int kBufferSize = 512;
constexpr std::uint32_t kSign = 1U << 31U;

// Flips bits so that the words order as the floats do.
std::uint64_t key_of(float guide, std::uint32_t number) {
    const auto bits = std::bit_cast<std::uint32_t>(guide + 0.0F);
    return std::uint64_t{bits & kSign ? ~bits : bits | kSign} << 32U | number;
}

float guide_of(std::uint64_t key) {
    const auto bits = static_cast<std::uint32_t>(key >> 32U);
    return std::bit_cast<float>(bits & kSign ? bits ^ kSign : ~bits);
}

}  // namespace

void Shortlist::reset(int quota) {
    quota_ = quota;
    cutoff_ = std::numeric_limits<float>::max();
    keys_.clear();
}

void Shortlist::offer(Buffer& buffer, std::span<const float> guides, std::uint32_t first) {
    if (const std::size_t room = kBufferSize + guides.size(); buffer.guides_.size() < room) {
        buffer.guides_.resize(room);
        buffer.numbers_.resize(room);
    }
    buffer.size_ += HWY_DYNAMIC_DISPATCH(sift_guides)(guides.data(), count_of(guides), first,
                                                      cutoff(), &buffer.guides_[buffer.size_],
                                                      &buffer.numbers_[buffer.size_]);
    if (buffer.size_ >= std::min(quota_, kBufferSize)) flush(buffer);
}

void Shortlist::flush(Buffer& buffer) {
    const std::scoped_lock lock(mutex_);
    const int count = std::exchange(buffer.size_, 0);
    keys_.resize(keys_.size() + count);
    std::transform(buffer.guides_.begin(), buffer.guides_.begin() + count, buffer.numbers_.begin(),
                   keys_.end() - count, key_of);
    while (count_of(keys_) >= 2 * quota_) trim();
}

void Shortlist::trim() {
    constexpr int kSample = 64;
    constexpr int kMargin = 5;
    const std::size_t size = keys_.size();
    if (size >= 8 * kSample) {
        std::array<std::uint64_t, kSample> sample{};
        for (int k = 0; k < kSample; ++k) sample[k] = keys_[size * k / kSample];
        sort_(sample.data(), kSample, hwy::SortAscending());
        for (auto rank = std::size_t{kSample} * quota_ / size + kMargin; rank < kSample - 1;
             rank += kMargin) {
            const std::uint64_t pivot = sample[rank];
            const auto good = [&](std::uint64_t key) { return key <= pivot; };
            if (std::count_if(keys_.begin(), keys_.end(), good) < quota_) continue;
            // std::erase_if would branch on each key, and guess wrong half the time.
            std::size_t kept = 0;
            for (const std::uint64_t key : keys_) {
                keys_[kept] = key;
                kept += good(key) ? 1 : 0;
            }
            keys_.resize(kept);
            cutoff_ = std::min(cutoff(), guide_of(pivot));
            return;
        }
    }
    cutoff_ = guide_of(ranking().back());
}

std::span<const std::uint64_t> Shortlist::ranking() {
    if (keys_.size() > 1) sort_(keys_.data(), keys_.size(), hwy::SortAscending());
    keys_.resize(std::min(count_of(keys_), quota_));
    return keys_;
}

}  // namespace flowisle
#endif
