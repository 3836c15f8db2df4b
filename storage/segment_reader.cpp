#include <flowisle/framework/error.hpp>
#include <flowisle/storage/header.hpp>
#include <flowisle/storage/results_file.hpp>
#include <flowisle/storage/segment.hpp>
#include <flowisle/storage/table.hpp>

#include <fmt/format.h>

namespace flowisle {
namespace {

using hdf5::Rows;
using namespace schema;

// Reads the items that the columns PREFIX_offset and PREFIX_length give to each of some rows.
template <class Read>
auto read_spans(const hdf5::File& file, const std::string& prefix, Rows rows, Read read) {
    const auto offsets = read_column<std::int64_t>(file, prefix + "_offset", rows);
    const auto lengths = read_column<std::int64_t>(file, prefix + "_length", rows);
    constexpr std::int64_t kFar = std::int64_t{1} << 56;
    std::int64_t first = kFar;
    std::int64_t end = 0;
    for (std::size_t row = 0; row < offsets.size(); ++row) {
        if (std::min(offsets[row], lengths[row]) < 0 ||
            std::max(offsets[row], lengths[row]) > kFar) {
            throw hdf5::Error("/" + prefix + "_offset points outside its table");
        }
        first = std::min(first, offsets[row]);
        end = std::max(end, offsets[row] + lengths[row]);
    }
    auto items = read(Rows{first, std::max<std::int64_t>(0, end - first)});
    std::vector<decltype(items)> spans(offsets.size());
    for (std::size_t row = 0; row < offsets.size(); ++row) {
        const auto start = items.begin() + (offsets[row] - first);
        spans[row].assign(start, start + lengths[row]);
    }
    return spans;
}

template <class Row>
void read_sequences(const hdf5::File& file, const std::string& group, const std::string& column,
                    Rows range, std::vector<Row>& rows) {
    auto sequences = read_spans(file, group + "/sequence", range, [&](Rows span) {
        Sequence jobs = read_column<Job>(file, column, span);
        for (Job& job : jobs) job = std::max(job, 0) - 1;
        return jobs;
    });
    for (std::size_t row = 0; row < rows.size(); ++row) {
        rows[row].sequence = std::move(sequences[row]);
    }
}

template <class Row>
auto read_logs(const hdf5::File& file, const std::string& group, const std::string& prefix,
               Rows trials) {
    return read_spans(file, "trials/" + prefix, trials, [&](Rows span) {
        std::vector<Row> rows = read_rows<Row>(file, group, span);
        if constexpr (std::is_same_v<Row, RescheduleRecord>) {
            read_sequences(file, group, "sequences/rescheduled_jobs", span, rows);
        }
        return rows;
    });
}

template <class Row>
void widen_for(const hdf5::File& file, const std::string& group, TextWidths& widths) {
    columns(Of<Row>{}, [&]<class Field>(const char* name, Field Row::*) {
        if (!std::is_same_v<Field, std::string>) return;
        const std::string path = group + "/" + name;
        widths[path] = std::max(widths[path], file.width(path));
    });
}

}  // namespace

SegmentReader::SegmentReader(const std::filesystem::path& path) : file_(hdf5::File::open(path)) {
    const int format = file_.integer_attribute("format_version");
    if (format > kFormatVersion) {
        throw InputError(fmt::format(
            "{} has format version {}, and this flowisle reads only version {}; use a newer one",
            path.string(), format, kFormatVersion));
    }
    size_ = file_.length("trials/objective");
}

Results SegmentReader::header() const { return read_header(file_); }

TrialKeys SegmentReader::keys(Rows rows) const {
    return {read_column<std::string>(file_, "trials/experiment", rows),
            read_column<std::string>(file_, "trials/instance", rows),
            read_column<std::string>(file_, "trials/algorithm", rows),
            read_column<int>(file_, "trials/replicate", rows)};
}

std::vector<double> SegmentReader::seconds(Rows rows) const {
    return read_column<double>(file_, "trials/seconds", rows);
}

std::vector<TrialRecord> SegmentReader::trials(Rows rows) const {
    auto trials = read_rows<TrialRecord>(file_, "trials", rows);
    read_sequences(file_, "trials", "sequences/jobs", rows, trials);
    logs([&]<class Log>(const char* group, const char* prefix, Log TrialRecord::* member) {
        auto lists = read_logs<typename Log::value_type>(file_, group, prefix, rows);
        for (std::size_t row = 0; row < trials.size(); ++row) {
            trials[row].*member = std::move(lists[row]);
        }
    });
    const auto figures = read_logs<Figure>(file_, "figures", "figure", rows);
    for (std::size_t row = 0; row < trials.size(); ++row) {
        for (const Figure& figure : figures[row]) trials[row].figures[figure.name] = figure.value;
    }
    return trials;
}

void SegmentReader::widen(TextWidths& widths) const {
    widen_for<TrialRecord>(file_, "trials", widths);
    widen_for<RescheduleRecord>(file_, "reschedules", widths);
    widen_for<Figure>(file_, "figures", widths);
}

}  // namespace flowisle
