#include <flowisle/cli/export_tables.hpp>

#include <flowisle/analysis/text.hpp>
#include <flowisle/cli/output.hpp>
#include <flowisle/framework/csv.hpp>
#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/schema.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace flowisle::cli {
namespace {

class RowWriter {
public:
    RowWriter(std::string table, bool as_json, std::FILE* stream)
        : table_(std::move(table)), as_json_(as_json), stream_(stream) {}

    void field(const char* name, const std::string& text) {
        if (as_json_ || rows_ < 0) return put(name, Json(analysis::well_formed(text)).dump());
        csv_.text(text);
    }
    void field(const char* name, bool flag) { put(name, flag ? "true" : "false"); }
    void field(const char* name, std::integral auto number) { put(name, std::to_string(number)); }
    void field(const char* name, const std::optional<double>& number) {
        const bool known = number && std::isfinite(*number);
        put(name, known ? fmt::format("{}", *number) : as_json_ ? "null" : "");
    }
    void field(const char* name, double number) { field(name, std::optional(number)); }
    void field(const char* name, const Sequence& jobs) {
        put(name, as_json_ ? "[" + sequence_text(jobs) + "]"
                           : fmt::format("{}", fmt::join(numbered(jobs), " ")));
    }

    /// The first row only names the columns.
    void end_row() {
        ++rows_;
        if (!as_json_) return csv_.end_row();
        json_ += rows_ == 0 ? "{\"" + table_ + "\":["
                            : (rows_ == 1 ? "\n{" : ",\n{") + members_.substr(1) + '}';
        members_.clear();
    }

    void flush() {
        const std::string text = as_json_ ? std::exchange(json_, {}) : csv_.take();
        std::fwrite(text.data(), 1, text.size(), stream_);
    }

    std::int64_t finish() {
        json_ += "]}\n";
        flush();
        return rows_;
    }

private:
    void put(const char* name, const std::string& value) {
        if (as_json_) {
            members_ += fmt::format(",\"{}\":{}", name, value);
        } else {
            csv_.number(rows_ < 0 ? name : value);
        }
    }

    std::string table_;
    bool as_json_;
    std::FILE* stream_;
    CsvWriter csv_;
    std::string json_;
    std::string members_;
    std::int64_t rows_ = -1;
};

template <class Row>
void write_row(RowWriter& writer, const Row& row) {
    schema::columns(schema::Of<Row>{},
                    [&](const char* name, auto member) { writer.field(name, row.*member); });
    if constexpr (requires { row.sequence; }) writer.field("sequence", row.sequence);
    writer.end_row();
}

template <class Log>
void write_log(RowWriter& writer, const TrialRecord& trial, const Log& log) {
    for (const auto& row : log) {
        writer.field("experiment", trial.experiment);
        writer.field("instance", trial.instance);
        writer.field("algorithm", trial.algorithm);
        writer.field("replicate", trial.replicate);
        write_row(writer, row);
    }
}

void write_trial(RowWriter& writer, const std::string& table, const TrialRecord& trial) {
    if (table == "trials") write_row(writer, trial);
    if (table == "figures") {
        const auto row = [](auto& figure) { return schema::Figure{figure.first, figure.second}; };
        write_log(writer, trial, mapped(trial.figures, row));
    }
    schema::logs([&](const char* group, const char*, auto log) {
        if (table == group) write_log(writer, trial, trial.*log);
    });
}

}  // namespace

std::vector<std::string> exported_tables() {
    std::vector<std::string> tables{"trials"};
    schema::logs([&](const char* group, const char*, auto) { tables.emplace_back(group); });
    tables.insert(tables.end(), {"figures", "failures"});
    return tables;
}

std::int64_t export_table(const StoredTrials& stored, const std::string& table, bool as_json,
                          std::FILE* stream) {
    RowWriter writer(table, as_json, stream);
    if (table == "failures") {
        write_row(writer, FailureRecord{});
        for (const FailureRecord& failure : stored.header().failures) write_row(writer, failure);
        return writer.finish();
    }
    // A trial with one row in every table gives the names, even of a table that is empty.
    TrialRecord model{.figures = {{"", 0}}};
    schema::logs([&](const char*, const char*, auto log) { (model.*log).resize(1); });
    write_trial(writer, table, model);
    stored.for_each_batch([&](const std::vector<TrialRecord>& batch) {
        for (const TrialRecord& trial : batch) write_trial(writer, table, trial);
        writer.flush();
    });
    return writer.finish();
}

}  // namespace flowisle::cli
