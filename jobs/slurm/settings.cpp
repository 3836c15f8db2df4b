#include <flowisle/jobs/slurm/settings.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/numbers.hpp>
#include <flowisle/framework/text.hpp>
#include <flowisle/jobs/campaign/toml_table.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

namespace flowisle {
namespace {

using Text = const std::string&;

constexpr int kMinutesInYear = 365 * 24 * 60;

// A line break would end a directive or a command, and begin another.
std::string one_line(Text what, Text value) {
    if (value.empty() || printable(value) != value) {
        throw InputError(what + " must be one line of text, and not an empty one");
    }
    return value;
}

template <std::optional<int> SlurmSettings::* Field, int Most>
void set_count(SlurmSettings& settings, Text what, Text value) {
    settings.*Field = static_cast<int>(parse_integer(what, value, 1, Most));
}

void set_array(SlurmSettings& settings, Text what, Text value) {
    const std::size_t mark = value.find('%');
    set_count<&SlurmSettings::array, 1'000'000>(settings, what, value.substr(0, mark));
    settings.throttle.reset();
    if (mark == std::string::npos) return;
    set_count<&SlurmSettings::throttle, 1'000'000>(settings, "K of " + what + " N%K",
                                                   value.substr(mark + 1));
}

void set_time_limit(SlurmSettings& settings, Text what, Text value) {
    settings.minutes = minutes_in(value);
    if (settings.minutes.value_or(0) > 0) return;
    throw InputError(fmt::format(
        "{} takes MINUTES, H:MM:SS or DAYS-H:MM:SS, from a minute to a year, and not {}", what,
        excerpt(value)));
}

void set_site_option(SlurmSettings& settings, Text name, Text value) {
    std::erase_if(settings.site, [&](const SbatchOption& old) { return old.name == name; });
    settings.site.push_back({name, value});
}

// "--mem=4G", "--mem 4G", "-C avx512" or "-Cavx512".
SbatchOption split_option(Text what, Text text) {
    static const std::map<std::string, std::string> long_names{
        {"-a", "--array"},    {"-A", "--account"},    {"-c", "--cpus-per-task"},
        {"-D", "--chdir"},    {"-d", "--dependency"}, {"-H", "--hold"},
        {"-J", "--job-name"}, {"-M", "--clusters"},   {"-N", "--nodes"},
        {"-n", "--ntasks"},   {"-o", "--output"},     {"-p", "--partition"},
        {"-t", "--time"},     {"-W", "--wait"}};
    const bool is_long = text.starts_with("--");
    const std::size_t end = std::min(is_long ? text.find_first_of("= ") : 2, text.size());
    const std::string name = text.substr(0, end);
    if (!name.starts_with('-') || name.find_first_not_of('-') == std::string::npos ||
        lower_case(name).find_first_not_of("-abcdefghijklmnopqrstuvwxyz") != std::string::npos) {
        throw InputError(what + " takes one option of sbatch, such as --mem=4G, and not " +
                         excerpt(text));
    }
    const std::size_t start = std::min(is_long ? end + 1 : end, text.size());
    return {long_names.contains(name) ? long_names.at(name) : name,
            std::string(trimmed(std::string_view(text).substr(start)))};
}

void add_sbatch_option(SlurmSettings& settings, Text what, Text text) {
    static const std::map<std::string, std::string> refused{
        {"--array", "give flowisle --array N"},
        {"--wait", "give flowisle --wait"},
        {"--test-only", "give flowisle --dry-run"},
        {"--clusters", "export SLURM_CLUSTERS, which status and cancel then follow too"},
        {"--chdir", "jobs are known by running in their output folder"},
        {"--wrap", "flowisle writes the script"}};
    const SbatchOption option = split_option(what, one_line(what, text));
    if (refused.contains(option.name)) {
        throw InputError(
            fmt::format("{} cannot pass {}: {}", what, option.name, refused.at(option.name)));
    }
    // The launcher's line and the estimates must know of the options that size a job.
    std::string key = option.name == "--time" ? "time_limit" : option.name.substr(2);
    std::replace(key.begin(), key.end(), '-', '_');
    for (const SlurmOption& known : slurm_options()) {
        if (known.key != key || known.repeats) continue;
        known.set(settings, what + " " + option.name, option.value);
        return;
    }
    set_site_option(settings, option.name, option.value);
}

}  // namespace

const std::vector<SlurmOption>& slurm_options() {
    using S = SlurmSettings;
    static const std::vector<SlurmOption> options{
        {"array", "N[%K]", "share the trials among N jobs, of which at most K run at once",
         set_array},
        {"nodes", "N", "nodes for each job", set_count<&S::nodes, 30'000>},
        {"ntasks", "N", "ranks for each job", set_count<&S::ntasks, 1'000'000>},
        {"ntasks_per_node", "N", "ranks on each node", set_count<&S::ntasks_per_node, 4096>},
        {"cpus_per_task", "N", "CPUs for each rank", set_count<&S::cpus_per_task, 1024>},
        {"time_limit", "TIME", "MINUTES, H:MM:SS or DAYS-H:MM:SS; a job then requeues itself",
         set_time_limit},
        {"partition", "NAME", "default: the cluster's",
         [](S& s, Text what, Text name) {
             set_site_option(s, "--partition", one_line(what, name));
         }},
        {"account", "NAME", "the account to charge",
         [](S& s, Text what, Text name) { set_site_option(s, "--account", one_line(what, name)); }},
        {"sbatch", "ARG", "another option of sbatch, such as --sbatch=--mem=4G", add_sbatch_option,
         true},
        {"launcher", "COMMAND", "what starts the ranks: srun or mpirun, with any options",
         [](S& s, Text what, Text line) {
             s.launcher = one_line(what, std::string(trimmed(line)));
         }},
        {"mpi", "KIND",
         "for srun --mpi, such as pmix or pmi2; default: what suits this build's MPI",
         [](S& s, Text what, Text kind) { s.mpi = one_line(what, kind); }},
        {"modules", "NAME", "a module that each job loads",
         [](S& s, Text what, Text name) { s.modules.push_back(one_line(what, name)); }, true},
        {"setup", "LINE", "a shell line that each job runs first",
         [](S& s, Text /*what*/, Text line) { s.setup.push_back(line); }, true}};
    return options;
}

SlurmSettings read_slurm_table(const TomlTable& root) {
    SlurmSettings settings;
    const std::vector<TomlTable> tables = root.tables("slurm");
    if (tables.empty()) return settings;
    if (tables.size() > 1) root.fail("slurm", "a campaign has only one [slurm] table");
    const TomlTable& table = tables.front();
    table.allow_only(
        mapped(slurm_options(), [](auto& option) -> std::string { return option.key; }));
    for (const SlurmOption& option : slurm_options()) {
        if (!table.has(option.key)) continue;
        const auto values =
            option.repeats ? table.list(option.key) : std::vector{table.scalar(option.key)};
        table.blame(option.key, [&] {
            for (const std::string& value : values) option.set(settings, option.key, value);
        });
    }
    return settings;
}

std::optional<int> minutes_in(const std::string& text) {
    std::vector<long long> numbers{0};
    std::string separators;
    bool after_digit = false;
    for (const char letter : text) {
        if (is_digit(letter) && numbers.back() < 100'000'000) {
            numbers.back() = 10 * numbers.back() + (letter - '0');
        } else if (after_digit) {
            separators += letter;
            numbers.push_back(0);
        } else {
            return std::nullopt;
        }
        after_digit = is_digit(letter);
    }
    // For each form, the unit of its first number.
    static const std::map<std::string, std::size_t> forms{{"", 2},  {":", 2},  {"::", 1},
                                                          {"-", 0}, {"-:", 0}, {"-::", 0}};
    constexpr std::array<long long, 4> kSecondsIn{86'400, 3600, 60, 1};
    if (!after_digit || !forms.contains(separators)) return std::nullopt;
    long long seconds = 0;
    std::size_t unit = forms.at(separators);
    for (const long long number : numbers) seconds += number * kSecondsIn.at(unit++);
    const long long minutes = (seconds + 59) / 60;
    if (minutes > kMinutesInYear) return std::nullopt;
    return static_cast<int>(minutes);
}

std::string clock_time(int minutes) {
    return fmt::format("{}:{:02}:00", minutes / 60, minutes % 60);
}

}  // namespace flowisle
