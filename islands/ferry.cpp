#include <flowisle/islands/ferry.hpp>

namespace flowisle::islands {
namespace {

constexpr int kBatchTag = 1;
constexpr int kNewsTag = 2;

Bytes merge_verdicts(const Bytes& lower, const Bytes& higher) {
    auto verdict = unpack<Verdict>(lower);
    verdict.merge(unpack<Verdict>(higher));
    return pack(verdict);
}

}  // namespace

void Ferry::cross() {
    if (ranks_.size() == 1) return;
    for (const auto& [batch, ranks] : harbour_.take_departures()) {
        const Bytes bytes = pack(*batch);
        for (const int rank : ranks) ranks_.send(rank, kBatchTag, bytes);
    }
    while (const auto message = ranks_.try_receive()) unload(*message);

    const Verdict verdict = harbour_.verdict();
    if (verdict == told_) return;
    told_ = verdict;
    const int self = ranks_.rank();
    for (const int rank : {(self - 1) / 2, 2 * self + 1, 2 * self + 2}) {
        if (rank != self && rank < ranks_.size()) ranks_.send(rank, kNewsTag, pack(verdict));
    }
}

void Ferry::unload(const Message& message) {
    if (message.tag == kBatchTag) {
        harbour_.arrive(unpack<Batch>(message.bytes));
    } else {
        harbour_.announce(unpack<Verdict>(message.bytes));
    }
}

Verdict Ferry::conclude(const Meanwhile& serving, const Meanwhile& waiting) {
    cross();
    Verdict mine = harbour_.verdict();
    mine.furthest = harbour_.furthest();
    const Bytes merged = ranks_.reduce(pack(mine), merge_verdicts, serving);
    auto verdict = unpack<Verdict>(ranks_.broadcast(merged, serving));
    for (const Message& message : ranks_.drain(waiting)) unload(message);
    harbour_.announce(verdict);
    return verdict;
}

}  // namespace flowisle::islands
