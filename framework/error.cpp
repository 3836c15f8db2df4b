#include <flowisle/framework/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

namespace flowisle {
namespace {

constexpr std::size_t kLongestQuoted = 80;
constexpr std::size_t kLongestList = 8;

bool same_letter(unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }

int edit_distance(std::string_view from, std::string_view to) {
    std::vector<int> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        int diagonal = row[0]++;
        for (std::size_t k = 1; k < row.size(); ++k) {
            const int replaced = diagonal + (same_letter(letter, to[k - 1]) ? 0 : 1);
            diagonal = std::exchange(row[k], std::min({replaced, row[k] + 1, row[k - 1] + 1}));
        }
    }
    return row.back();
}

}  // namespace

InputError::InputError(std::string_view file, long long line, std::string_view cause)
    : std::runtime_error(fmt::format("{}:{}: {}", file, line, cause)) {}

InputError unknown_name(std::string_view kind, std::string_view name,
                        const std::vector<std::string>& valid) {
    name = name.substr(0, kLongestQuoted);
    std::string message = fmt::format("unknown {} '{}'", kind, name);
    if (valid.empty()) return InputError{message + "; there are none to choose from"};
    const auto nearest = std::ranges::min_element(
        valid, [&](auto& a, auto& b) { return edit_distance(name, a) < edit_distance(name, b); });
    message += fmt::format("; did you mean '{}'?", *nearest);
    if (valid.size() > 1 && valid.size() <= kLongestList) {
        message += fmt::format(" (choices: {})", fmt::join(valid, ", "));
    }
    return InputError{message};
}

}  // namespace flowisle
