// The events file: {"events": [{"time": 100, "type": "breakdown", ...}, ...]}.
#pragma once

#include <flowisle/problems/disruption/events.hpp>

#include <string>
#include <string_view>

namespace flowisle {

/// Sorts the events by time, keeping the file's order among equals. If they have more decimals than
/// the instance, it is converted to the finer unit. Throws an InputError that names `source` and
/// the event by its place in the file.
Scenario read_scenario(const Instance& instance, std::string_view text, const std::string& source);

/// The text of an events file, with one event on each line.
std::string events_text(const Scenario& scenario);

}  // namespace flowisle
