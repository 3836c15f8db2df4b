// An estimate and its interval in sentences, tables and JSON.
#pragma once

#include <flowisle/analysis/scaling/estimates.hpp>
#include <flowisle/analysis/table.hpp>

#include <nlohmann/json_fwd.hpp>

namespace flowisle::analysis {

using Json = nlohmann::ordered_json;

/// "1.93 (1.88 to 1.98)".
std::string interval_text(const Estimated& estimate, int decimals);

/// Three cells: the value, and the two ends of its interval.
void append(std::vector<Cell>& row, const std::optional<Estimated>& estimate,
            std::optional<int> decimals = std::nullopt);

/// Sets KEY, and KEY_interval as [low, high]. What is not known is null.
void put(Json& object, const std::string& key, const std::optional<Estimated>& estimate);

std::string json_text(const Json& document);

/// What the columns "low" and "high" hold.
std::string interval_note(double confidence);

}  // namespace flowisle::analysis
