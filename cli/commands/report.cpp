#include <flowisle/analysis/report/reading.hpp>
#include <flowisle/analysis/report/report.hpp>
#include <flowisle/analysis/summary.hpp>
#include <flowisle/cli/command.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/text.hpp>
#include <flowisle/jobs/campaign/procedure.hpp>
#include <flowisle/jobs/trial.hpp>

#include <fmt/format.h>

namespace flowisle::cli {
namespace {

namespace fs = std::filesystem;

analysis::ReportOptions options_of(const Invocation& call) {
    analysis::ReportOptions options{.confidence = call.real("confidence", 0.95, 0.5, 0.9999),
                                    .sizes = call.all("size"),
                                    .gantt_instance = call.text("gantt-of", "")};
    options.pose = [&](const std::string& name, const InstanceRecord& instance) {
        const ProblemEntry* entry = call.catalogue.find_problem(name);
        return entry != nullptr ? pose(*entry, instance).problem : nullptr;
    };
    const std::string measure = call.text("measure", "rpd");
    if (measure != "rpd" && measure != "rdi")
        throw unknown_name("measure", measure, {"rpd", "rdi"});
    if (measure == "rdi") options.measure = analysis::Measure::rdi;
    if (call.has("target-gap")) options.target_gap = call.real("target-gap", 0, -100, 1e6);
    return options;
}

int report(const Invocation& call) {
    const analysis::ReportOptions options = options_of(call);
    const fs::path source = call.operands[0];
    std::vector<std::string> alerts;
    Results results =
        analysis::read_for_report(source, [&](const std::string& what) { alerts.push_back(what); });
    add_best_known(results, call.catalogue);
    for (const ExperimentRecord& experiment : results.experiments) {
        try {
            campaign_problem(call.catalogue, experiment.problem);
        } catch (const InputError&) {
            alerts.push_back("this program lacks the problem " + excerpt(experiment.problem) +
                             ", and so any best-known values that came with it");
        }
    }
    const auto studies = analysis::study_campaign(results, options);

    const fs::path home = fs::is_directory(source) ? source : source.parent_path();
    analysis::Page page(call.text("output", home / "report"),
                        results.name.empty() ? "Report" : "Report on " + results.name);
    for (const std::string& what : alerts) {
        warn(what);
        page.alert(what);
    }
    write_report(page, results, studies, options);
    for (const std::string& warning : page.finish()) warn(warning);

    int status = kDone;
    for (const analysis::ExperimentStudy& study : studies) {
        for (const std::string& alert : alerts_of(study)) {
            warn(fmt::format("experiment {}: {}", printable(study.experiment->name), alert));
        }
        for (const analysis::Record& record : study.records) {
            if (!record.confirmed.value_or(true)) status = kFailed;
        }
    }
    if (call.has("json")) {
        fmt::print("{}\n", report_json(results, studies, options, page.index()));
    } else {
        fmt::print("{}\nThe report is {}\n", analysis::summary_text(results, options.measure),
                   page.index().string());
    }
    return status;
}

}  // namespace

Command report_command() {
    return {
        .name = "report",
        .operands = "DIR",
        .summary = "writes a campaign's tables, tests and figures as DIR/report/index.html",
        .example = "flowisle report results --confidence 0.99",
        .options = {{"output", "FOLDER", "where to write; default DIR/report"},
                    {"confidence", "C", "the level of tests and intervals; default 0.95"},
                    {"measure", "rpd|rdi", "default rpd; always rdi where a best value is zero"},
                    {"size", "NxM", "draw convergence for this size; default up to four", true},
                    {"target-gap", "PERCENT", "the deviation that time-to-target figures wait for"},
                    {"gantt-of", "INSTANCE", "whose best schedule to draw"}},
        .run = report};
}

}  // namespace flowisle::cli
