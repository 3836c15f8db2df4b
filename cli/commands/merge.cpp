#include <flowisle/cli/campaign_output.hpp>
#include <flowisle/cli/command.hpp>
#include <flowisle/storage/folder.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace flowisle::cli {
namespace {

int merge(const Invocation& call) {
    const std::filesystem::path folder = call.text("output");
    join_folders({call.operands.begin(), call.operands.end()}, folder, warn);
    sweep_temporary_files(folder, warn);
    const TrialCounts all = campaign_status(folder, call.catalogue, warn).all;
    const std::string file = published_file(folder);
    if (call.has("json")) {
        Json document = counts_json(all);
        document["results"] = file;
        print_json(document);
    } else {
        fmt::print("{} holds {} of {} planned trials\n", file, all.done, all.planned);
    }
    return kDone;
}

}  // namespace

Command merge_command() {
    return {.name = "merge",
            .operands = "DIR...",
            .summary = "joins results into one results.h5, each trial once",
            .example = "flowisle merge laptop cluster --output all",
            .options = {{"output", "DIR", "where to join them; it may be one of the sources"}},
            .run = merge,
            .details =
                "Experiments and instances of the same name must agree in their options and "
                "their data.\n"};
}

}  // namespace flowisle::cli
