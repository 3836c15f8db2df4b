#include <flowisle/cli/command.hpp>
#include <flowisle/cli/export_tables.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/storage/folder.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <system_error>

namespace flowisle::cli {
namespace {

namespace fs = std::filesystem;

void export_to_stream(const StoredTrials& stored, const std::string& table, bool as_json) {
    try {
        export_table(stored, table, as_json, stdout);
    } catch (const UnreadableFile& error) {
        // What is printed cannot be taken back, so there is no second attempt without the file.
        throw std::runtime_error(error.what() + std::string("; the output is incomplete"));
    }
}

std::int64_t export_to_file(const StoredTrials& stored, const std::string& table,
                            const fs::path& target) {
    PendingFile pending(target);
    // A device, a pipe or a link is written through, and not replaced.
    const fs::file_status status = fs::symlink_status(target);
    const bool replace = !fs::exists(status) || fs::is_regular_file(status);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
        std::fopen((replace ? pending.path() : target).c_str(), "w"), std::fclose);
    const auto failure = [&] {
        return "cannot write " + target.string() + ": " + std::generic_category().message(errno);
    };
    if (!file) throw InputError(failure());
    const std::int64_t rows =
        export_table(stored, table, target.extension() == ".json", file.get());
    if (std::fflush(file.get()) != 0 || std::ferror(file.get()) != 0) {
        throw std::runtime_error(failure());
    }
    if (replace) pending.commit();
    return rows;
}

int export_results(const Invocation& call) {
    const std::string table = call.text("table", "trials");
    const std::vector<std::string> tables = exported_tables();
    if (std::ranges::count(tables, table) == 0) {
        throw unknown_name("table", table, tables);
    }
    const fs::path target = call.text("output", "");
    if (target.extension() == ".h5") throw InputError("--output takes a .csv or .json file");
    with_results(call.operands[0], warn, [&](const StoredTrials& stored) {
        if (target.empty()) {
            export_to_stream(stored, table, call.has("json"));
            return;
        }
        const std::int64_t rows = export_to_file(stored, table, target);
        if (call.has("json")) print_json({{"output", target.string()}, {"rows", rows}});
    });
    return kDone;
}

}  // namespace

Command export_command() {
    return {.name = "export",
            .operands = "DIR",
            .summary = "writes a campaign's trials, or another of its tables, as CSV",
            .example = "flowisle export results --table trajectories --output trajectories.csv",
            .options = {{"table", "NAME", fmt::format("{}", fmt::join(exported_tables(), ", "))},
                        {"output", "FILE", "a .csv or .json file; default: standard output"}},
            .run = export_results};
}

}  // namespace flowisle::cli
