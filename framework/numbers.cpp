#include <flowisle/framework/numbers.hpp>

#include <flowisle/framework/error.hpp>

#include <fmt/format.h>

#include <charconv>

namespace flowisle {
namespace {

template <class Number>
Number parse(std::string_view what, std::string_view text, Number low, Number high,
             std::string_view kind) {
    Number value{};
    const char* const first = text.data();
    const char* const last = first + text.size();
    const auto [end, error] = std::from_chars(first, last, value);
    const bool in_range = value >= low && value <= high;
    if (error != std::errc{} || end != last || !in_range) {
        throw InputError(
            fmt::format("{} must be {} from {} to {}, not '{:.80}'", what, kind, low, high, text));
    }
    return value;
}

}  // namespace

std::int64_t parse_integer(std::string_view what, std::string_view text, std::int64_t low,
                           std::int64_t high) {
    return parse(what, text, low, high, "a whole number");
}

double parse_real(std::string_view what, std::string_view text, double low, double high) {
    return parse(what, text, low, high, "a number");
}

}  // namespace flowisle
