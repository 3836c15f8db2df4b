#include <flowisle/cli/generators.hpp>
#include <flowisle/cli/sequence.hpp>
#include <flowisle/jobs/disruption/event_loop.hpp>
#include <flowisle/problems/disruption/events_file.hpp>
#include <flowisle/problems/files/load.hpp>

namespace flowisle::cli {
namespace {

std::vector<GeneratedFile> make(const Invocation& call) {
    const Instance instance = load_instance(call.text("instance"), call.text("layout", "auto"));
    EventRates rates;
    rates.breakdown = call.real("breakdown-rate", rates.breakdown, 0, 1);
    rates.arrival = call.real("arrival-rate", rates.arrival, 0, 1);
    rates.delay = call.real("delay-rate", rates.delay, 0, 1);
    const Sequence baseline = call.has("baseline")
                                  ? read_sequence("--baseline", call.text("baseline"), instance)
                                  : find_baseline(instance);
    return {{instance.name + "-events.json",
             events_text(random_scenario(instance, baseline, rates, call.seed()))}};
}

}  // namespace

Generator events_generator() {
    return {
        .kind = "events",
        .summary = "disruptions up to the end of an instance's baseline (Katragjini et al., 2013)",
        .options = {{"instance", "INSTANCE", "the instance to start from"},
                    {"layout", "NAME", "how its file is laid out, if that is ambiguous"},
                    {"baseline", "3,1,2", "the planned order (default: found by ig)"},
                    {"breakdown-rate", "P",
                     "chance of a breakdown per unit of time (default 0.005)"},
                    {"arrival-rate", "P", "chance of a new job per unit of time (default 0.02)"},
                    {"delay-rate", "P", "chance of a delay per unit of time (default 0.005)"}},
        .make = make};
}

}  // namespace flowisle::cli
