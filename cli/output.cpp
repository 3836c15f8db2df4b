#include <flowisle/cli/output.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace flowisle::cli {

void print_json(const Json& document) {
    // A file name need not be valid UTF-8.
    fmt::print("{}\n", document.dump(-1, ' ', false, Json::error_handler_t::replace));
}

Json json_number(double value) {
    const bool whole = std::abs(value) < 0x1p63 && value == std::floor(value);
    return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

std::vector<int> numbered(Jobs sequence) {
    std::vector<int> numbers(sequence.begin(), sequence.end());
    for (int& number : numbers) ++number;
    return numbers;
}

std::string sequence_text(Jobs sequence) {
    return fmt::format("{}", fmt::join(numbered(sequence), ","));
}

void warn(std::string_view message) { fmt::print(stderr, "flowisle: warning: {}\n", message); }

}  // namespace flowisle::cli
