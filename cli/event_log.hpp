// What `reschedule` prints: each event, and what each method made of it.
#pragma once

#include <flowisle/cli/output.hpp>
#include <flowisle/jobs/disruption/event_loop.hpp>

#include <string>
#include <vector>

namespace flowisle::cli {

struct EventLog {
    Schedule baseline;
    std::vector<std::string> methods;
    std::vector<Moment> moments;
    bool interrupted = false;
};

/// `shop` is as the last event left it.
std::string event_log_text(const EventLog& log, const Shop& shop);
Json event_log_json(const EventLog& log, const Shop& shop);

}  // namespace flowisle::cli
