#include <flowisle/algorithms/hybrid/agreement.hpp>

#include <algorithm>
#include <cstring>

namespace flowisle {
namespace {

// Each round doubles the peers that everyone has heard from.
void fold_among(Peers& peers, Deadline& deadline, std::span<const std::byte> mine,
                const std::function<void(const std::string&)>& take) {
    for (int distance = 1; distance < peers.count(); distance *= 2) {
        const auto theirs = peers.shift(
            distance, {reinterpret_cast<const char*>(mine.data()), mine.size()}, deadline);
        if (!theirs) return;
        take(*theirs);
    }
}

}  // namespace

double least_among(Peers& peers, double value, Deadline& deadline) {
    fold_among(peers, deadline, std::as_bytes(std::span(&value, 1)), [&](const std::string& bytes) {
        double theirs = 0;
        std::memcpy(&theirs, bytes.data(), sizeof theirs);
        value = std::min(value, theirs);
    });
    return value;
}

Solution best_among(Peers& peers, const Problem& problem, Solution solution, Deadline& deadline) {
    fold_among(peers, deadline, std::as_bytes(std::span(solution.sequence)),
               [&](const std::string& bytes) {
                   Sequence theirs(solution.sequence.size());
                   std::memcpy(theirs.data(), bytes.data(), bytes.size());
                   const Cost cost = problem.cost(theirs);
                   if (cost >= solution.cost) return;
                   solution.cost = cost;
                   std::ranges::copy(theirs, solution.sequence.begin());
               });
    return solution;
}

}  // namespace flowisle
