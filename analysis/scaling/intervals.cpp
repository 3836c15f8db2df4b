#include <flowisle/analysis/scaling/intervals.hpp>

#include <flowisle/analysis/text.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace flowisle::analysis {

std::string interval_text(const Estimated& estimate, int decimals) {
    if (!estimate.low) return fixed(estimate.value, decimals);
    return fmt::format("{} ({} to {})", fixed(estimate.value, decimals),
                       fixed(*estimate.low, decimals), fixed(*estimate.high, decimals));
}

void append(std::vector<Cell>& row, const std::optional<Estimated>& estimate,
            std::optional<int> decimals) {
    const Estimated known = estimate.value_or(Estimated{});
    row.push_back(number(estimate ? std::optional(known.value) : std::nullopt, decimals));
    row.push_back(number(known.low, decimals));
    row.push_back(number(known.high, decimals));
}

void put(Json& object, const std::string& key, const std::optional<Estimated>& estimate) {
    object[key] = estimate ? Json(estimate->value) : Json();
    object[key + "_interval"] =
        estimate && estimate->low ? Json{*estimate->low, *estimate->high} : Json();
}

std::string json_text(const Json& document) {
    return document.dump(2, ' ', false, Json::error_handler_t::replace);
}

std::string interval_note(double confidence) {
    return fmt::format("Low and high are the ends of a {:g}% confidence interval.",
                       100 * confidence);
}

}  // namespace flowisle::analysis
