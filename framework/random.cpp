#include <flowisle/framework/random.hpp>

namespace flowisle {
namespace {

// One output of Steele, Lea and Flood's SplitMix64, a bijection that scatters neighbours.
std::uint64_t scatter(std::uint64_t value) {
    value += 0x9e3779b97f4a7c15U;
    value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9U;
    value = (value ^ (value >> 27U)) * 0x94d049bb133111ebU;
    return value ^ (value >> 31U);
}

}  // namespace

std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t part) {
    return scatter(scatter(seed) + part);
}

std::uint64_t derive_seed(std::uint64_t seed, std::string_view part) {
    for (const char letter : part) seed = derive_seed(seed, static_cast<unsigned char>(letter));
    return derive_seed(seed, part.size());
}

Random::Random(std::uint64_t seed) {
    for (std::uint64_t& word : state_) word = seed = scatter(seed);
}

}  // namespace flowisle
