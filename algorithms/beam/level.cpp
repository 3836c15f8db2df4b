#include <flowisle/algorithms/beam/level.hpp>

#include <flowisle/framework/random.hpp>

#include <algorithm>
#include <bit>
#include <utility>

namespace flowisle {
namespace {

bool has(const std::uint64_t* bits, int column) { return (bits[column / 64] >> column % 64) & 1U; }

std::uint64_t bit(int column) { return std::uint64_t{1} << column % 64; }

// Takes the bit of a column out, and moves the later ones down.
void erase_bit(std::span<std::uint64_t> bits, int column) {
    const std::uint64_t below = bit(column) - 1;
    const std::size_t first = column / 64;
    bits[first] = (bits[first] & below) | (bits[first] >> 1U & ~below);
    for (std::size_t word = first + 1; word < bits.size(); ++word) {
        bits[word - 1] |= bits[word] << 63U;
        bits[word] >>= 1U;
    }
}

}  // namespace

Level::Level(Columns& columns, int jobs)
    : columns_(columns),
      jobs_(jobs),
      column_bits_(std::countr_zero(std::bit_ceil(static_cast<unsigned>(Columns::padded(jobs))))),
      words_((jobs + 63) / 64),
      job_hashes_(2 * static_cast<std::size_t>(jobs)) {
    Random rng(0);
    for (std::uint64_t& hash : job_hashes_) hash = rng.bits();
}

std::size_t Level::node_bytes() const {
    return sizeof(Step) + sizeof(Side) + 2 * (words_ + 1) * sizeof(std::uint64_t) +
           4 * sizeof(std::uint32_t);
}

void Level::start_pass(int width) {
    columns_.assign(identity_sequence(jobs_));
    open_.reserve(words_ * width);
    parents_open_.reserve(words_ * width);
    open_.assign(words_, 0);
    for (int column = 0; column < jobs_; ++column) open_[column / 64] |= bit(column);
    steps_.assign(1, Step{});
    sides_.assign(1, kPrefix);
    hashes_.assign(1, 0);
}

void Level::grow(int node) {
    std::uint64_t* open = &open_[words_ * node];
    const std::uint64_t* parent = &parents_open_[words_ * steps_[node].parent];
    const int column = columns_.column(steps_[node].job);
    for (std::size_t word = 0; word < words_; ++word) {
        open[word] = parent[word] & ~(std::cmp_equal(word, column / 64) ? bit(column) : 0);
    }
}

Sequence Level::open_jobs(int node) const {
    Sequence jobs;
    for (int column = 0; column < columns_.count(); ++column) {
        if (has(open(node), column)) jobs.push_back(columns_.job(column));
    }
    return jobs;
}

void Level::descend(std::span<const std::uint64_t> ranking, int width, bool distinct) {
    if (distinct) seen_.assign(std::bit_ceil(2 * std::min<std::size_t>(ranking.size(), width)), 0);
    hashes_.swap(parents_hashes_);
    hashes_.clear();
    steps_.clear();
    for (const std::uint64_t key : ranking) {
        const auto number = static_cast<std::uint32_t>(key);
        const auto parent = static_cast<std::int32_t>(number >> column_bits_);
        const Job job = columns_.job(static_cast<int>(number & ((1U << column_bits_) - 1)));
        const std::uint64_t hash = parents_hashes_[parent] + job_hashes_[2 * job + sides_[parent]];
        if (distinct && !first_of_its_kind(hash)) continue;
        hashes_.push_back(hash);
        steps_.push_back({parent, static_cast<std::int16_t>(job), sides_[parent]});
        if (size() == width) break;
    }
    retire_columns();
    open_.swap(parents_open_);
    open_.resize(words_ * size());
    sides_.resize(size());
}

bool Level::first_of_its_kind(std::uint64_t hash) {
    const auto mark = static_cast<std::uint32_t>(hash >> 32U) | 1U;
    for (std::size_t slot = hash;; ++slot) {
        std::uint32_t& entry = seen_[slot & (seen_.size() - 1)];
        if (entry == mark) return false;
        if (entry != 0) continue;
        entry = mark;
        return true;
    }
}

// Every node's bits must move, so columns are retired only when that saves a vector.
void Level::retire_columns() {
    std::vector<std::uint64_t> needed(words_);
    for (std::size_t at = 0; at < open_.size(); at += words_) {
        for (std::size_t word = 0; word < words_; ++word) needed[word] |= open_[at + word];
    }
    int count = 0;
    for (const std::uint64_t word : needed) count += std::popcount(word);
    if (Columns::padded(count) == columns_.padded()) return;

    Sequence kept;
    std::vector<int> retired;
    for (int column = 0; column < columns_.count(); ++column) {
        if (has(needed.data(), column)) {
            kept.push_back(columns_.job(column));
        } else {
            retired.push_back(count_of(kept));
        }
    }
    const std::size_t used = (columns_.count() + 63) / 64;
    for (std::size_t at = 0; at < open_.size(); at += words_) {
        for (const int column : retired) erase_bit({&open_[at], used}, column);
    }
    columns_.assign(std::move(kept));
}

}  // namespace flowisle
