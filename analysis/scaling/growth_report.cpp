#include <flowisle/analysis/scaling/growth_report.hpp>

#include <flowisle/analysis/scaling/intervals.hpp>
#include <flowisle/analysis/scaling/speedup_charts.hpp>
#include <flowisle/analysis/text.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

namespace flowisle::analysis {
namespace {

Table time_table(const GrowthFindings& found) {
    Table table{"Mean seconds of a trial", {"jobs", "machines"}};
    std::map<std::pair<int, int>, std::vector<Cell>> rows;
    for (std::size_t column = 0; column < found.algorithms.size(); ++column) {
        table.header.push_back(found.algorithms[column].algorithm);
        for (const SizeTime& size : found.algorithms[column].sizes) {
            std::vector<Cell>& row = rows[{size.jobs, size.machines}];
            row.resize(found.algorithms.size(), number(std::nullopt));
            row[column] = number(size.seconds);
        }
    }
    for (auto& [size, row] : rows) {
        row.insert(row.begin(), {exact_number(size.first), exact_number(size.second)});
        table.rows.push_back(row);
    }
    return table;
}

Table law_table(const GrowthFindings& found) {
    Table table{"Exponents of jobs and of machines in the power law that fits the time",
                {"algorithm", "jobs", "low", "high", "machines", "low", "high", "R squared"}};
    table.notes = {interval_note(found.confidence)};
    bool lacking = false;
    for (const Growth& growth : found.algorithms) {
        if (!growth.law) continue;
        std::vector<Cell>& row = table.rows.emplace_back(1, growth.algorithm);
        append(row, growth.law->jobs, 2);
        append(row, growth.law->machines, 2);
        row.push_back(number(growth.law->r_squared, 3));
        lacking = lacking || !growth.law->jobs || !growth.law->machines;
    }
    if (lacking) table.notes.emplace_back("A count that does not vary by itself has no exponent.");
    return table;
}

// Time along one count, with the other held where there are the most sizes.
Chart growth_chart(const GrowthFindings& found, bool along_jobs) {
    const auto along = along_jobs ? &SizeTime::jobs : &SizeTime::machines;
    const auto across = along_jobs ? &SizeTime::machines : &SizeTime::jobs;
    std::map<int, std::set<int>> lines;
    for (const Growth& growth : found.algorithms) {
        for (const SizeTime& size : growth.sizes) lines[size.*across].insert(size.*along);
    }
    const auto longest = std::max_element(lines.rbegin(), lines.rend(), [](auto& a, auto& b) {
        return a.second.size() < b.second.size();
    });
    if (longest->second.size() < 2) return {};
    Chart chart{fmt::format("Mean time with {}. Lines are the power laws fitted to all sizes.",
                            counted(longest->first, along_jobs ? "machine" : "job")),
                count_axis(along_jobs ? "jobs" : "machines",
                           {longest->second.begin(), longest->second.end()}),
                {.label = "time (s)", .log = true}};
    for (int style = 0; style < count_of(found.algorithms); ++style) {
        const Growth& growth = found.algorithms[style];
        Series law{.style = style, .line_width = 1};
        Series measured{Mark::points, growth.algorithm, style};
        for (const SizeTime& size : growth.sizes) {
            if (size.*across != longest->first) continue;
            const double count = size.*along;
            measured.rows.push_back({count, size.seconds});
            if (growth.law)
                law.rows.push_back({count, growth.law->seconds_at(size.jobs, size.machines)});
        }
        chart.series.insert(chart.series.end(), {law, measured});
    }
    return chart;
}

}  // namespace

std::string growth_text(const GrowthFindings& found) {
    return table_text(time_table(found)) + "\n" + table_text(law_table(found));
}

std::string growth_json(const GrowthFindings& found, const std::string& page) {
    Json document{{"mode", "size"},          {"confidence", found.confidence},
                  {"points", Json::array()}, {"fits", Json::array()},
                  {"alerts", found.alerts},  {"report", page}};
    for (const auto& [algorithm, sizes, law] : found.algorithms) {
        for (const SizeTime& size : sizes) {
            document["points"].push_back({{"algorithm", algorithm},
                                          {"jobs", size.jobs},
                                          {"machines", size.machines},
                                          {"trials", size.trials},
                                          {"seconds", size.seconds}});
        }
        if (!law) continue;
        Json fit{{"algorithm", algorithm}, {"factor", law->factor}, {"r_squared", law->r_squared}};
        put(fit, "jobs_exponent", law->jobs);
        put(fit, "machines_exponent", law->machines);
        document["fits"].push_back(fit);
    }
    return json_text(document);
}

void write_growth(Page& page, const GrowthFindings& found) {
    for (const std::string& alert : found.alerts) page.alert(alert);
    if (found.algorithms.empty()) return;
    page.section("Time by size");
    page.table("times", time_table(found));
    page.section("Growth");
    page.table("exponents", law_table(found));
    page.figure("jobs", growth_chart(found, true));
    page.figure("machines", growth_chart(found, false));
}

}  // namespace flowisle::analysis
