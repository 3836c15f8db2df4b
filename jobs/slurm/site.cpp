#include <flowisle/jobs/slurm/site.hpp>

#include <flowisle/framework/process.hpp>
#include <flowisle/framework/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace flowisle {
namespace {

// The number in "KEY = 10" or "KEY=10".
int number_after(const std::string& text, const std::string& key, int default_value) {
    const std::size_t at = text.find(key);
    if (at == std::string::npos) return default_value;
    const std::size_t digits = std::min(text.find_first_not_of(" =", at + key.size()), text.size());
    std::from_chars(text.data() + digits, text.data() + text.size(), default_value);
    return default_value;
}

// In minutes; empty for no limit.
struct PartitionTimes {
    std::optional<int> usual;
    std::optional<int> longest;
};

// An empty name stands for the default partition.
PartitionTimes partition_times(const std::string& name) {
    const Exit list = run_process({{"sinfo", "--noheader", "--format=%P|%L|%l"}, {"SINFO_"}});
    for (const std::string& line : split(list.output, '\n')) {
        const std::vector<std::string> fields = split(line, '|');
        if (fields.size() != 3) continue;
        const std::string& partition = fields[0];
        if (name.empty() ? partition.ends_with('*')
                         : partition == name || partition == name + "*") {
            const std::optional<int> usual = minutes_in(fields[1]);
            const std::optional<int> longest = minutes_in(fields[2]);
            return {usual ? usual : longest, longest};
        }
    }
    return {};
}

}  // namespace

int largest_array() {
    const std::string config = run_process({{"scontrol", "show", "config"}}).output;
    const int indices = number_after(config, "MaxArraySize", 1001);
    return std::min(indices, number_after(config, "max_array_tasks", indices));
}

bool srun_offers(const std::string& kind) {
    const Exit list = run_process({{"srun", "--mpi=list"}});
    return list.status != 0 || (list.output + list.errors).find(kind) != std::string::npos;
}

int warning_seconds(std::optional<int> minutes) {
    return minutes ? std::min(10 * *minutes, 60) : 60;
}

std::optional<int> usable_seconds(const SlurmSettings& settings, const Warn& warn) {
    // SLURM looks at time limits only so often, and so warns up to this much earlier than asked.
    constexpr int kSlack = 30;
    std::string partition;
    for (const SbatchOption& option : settings.site) {
        if (option.name == "--partition") partition = option.value;
    }
    const PartitionTimes times = partition_times(partition);
    if (settings.minutes && times.longest && *settings.minutes > *times.longest) {
        warn(fmt::format("the partition grants at most {}, so jobs of {} may never start",
                         clock_time(*times.longest), clock_time(*settings.minutes)));
    }
    const std::optional<int> minutes = settings.minutes ? settings.minutes : times.usual;
    if (!minutes) return std::nullopt;
    return std::max(0, 60 * *minutes - warning_seconds(settings.minutes) - kSlack);
}

}  // namespace flowisle
