#include <flowisle/problems/files/pairs.hpp>

#include <algorithm>

namespace flowisle {

Cells unfused_values(const Rows& rows, int row, int count) {
    constexpr std::size_t kWidth = 3;
    Cells values = rows.values(row);
    if (values.empty() || count_of(values) >= count) return values;
    std::string_view text = rows.text(row);
    text = text.substr(0, text.find_last_not_of(" \t") + 1);
    if (text.size() != kWidth * count) return values;
    Cells fields;
    for (std::size_t first = 0; first < text.size(); first += kWidth) {
        std::string_view field = text.substr(first, kWidth);
        while (field.starts_with(' ')) field.remove_prefix(1);
        if (!whole_number(field)) return values;
        fields.push_back(field);
    }
    return fields;
}

Route route_of(const Cells& values, int machines, int step) {
    if (count_of(values) != step * machines) return Route::none;
    std::vector<std::int64_t> route(machines);
    for (int k = 0; k < machines; ++k) route[k] = whole_number(values[step * k]).value_or(-1);
    const bool in_order = std::is_sorted(route.begin(), route.end());
    if (!in_order) std::ranges::sort(route);
    if (route[0] != 0 && route[0] != 1) return Route::none;
    for (int k = 0; k < machines; ++k) {
        if (route[k] != route[0] + k) return Route::none;
    }
    return in_order ? Route::flowshop : Route::job_shop;
}

}  // namespace flowisle
