#include <flowisle/framework/lists.hpp>
#include <flowisle/storage/header.hpp>
#include <flowisle/storage/segment.hpp>
#include <flowisle/storage/table.hpp>

#include <utility>

namespace flowisle {

template <class Work>
void SegmentWriter::writing(Work work) {
    try {
        work();
    } catch (const hdf5::Error& error) {
        // Any other type, since to those who merge an hdf5::Error means a damaged source.
        throw std::runtime_error("cannot write " + pending_.target().string() + ": " +
                                 error.what());
    }
}

SegmentWriter::SegmentWriter(const std::filesystem::path& path, const Results& header,
                             TextWidths widths)
    : pending_(path), widths_(std::move(widths)) {
    writing([&] {
        file_.emplace(hdf5::File::create(pending_.path()));
        write_header(*file_, header);
    });
}

void SegmentWriter::append(const std::vector<TrialRecord>& trials) {
    writing([&] { append_trials(trials); });
}

void SegmentWriter::commit() {
    // Even a file without trials has every column.
    if (ends_.empty()) append({});
    writing([&] { file_->close(); });
    pending_.commit();
}

void SegmentWriter::append_spans(const std::string& prefix,
                                 const std::vector<std::int64_t>& lengths) {
    std::int64_t& end = ends_[prefix];
    auto offsets = mapped(lengths, [&](auto length) { return std::exchange(end, end + length); });
    file_->append(prefix + "_offset", std::move(offsets));
    file_->append(prefix + "_length", lengths);
}

template <class Row>
void SegmentWriter::append_sequences(const std::string& group, const std::string& column,
                                     const std::vector<const Row*>& rows) {
    std::vector<std::int32_t> jobs;
    std::vector<std::int64_t> lengths;
    for (const Row* row : rows) {
        for (const Job job : row->sequence) jobs.push_back(job + 1);
        lengths.push_back(std::ssize(row->sequence));
    }
    file_->append(column, std::move(jobs));
    append_spans(group + "/sequence", lengths);
}

template <class Row>
void SegmentWriter::append_log(const std::string& group, const std::string& prefix,
                               const std::vector<const std::vector<Row>*>& logs) {
    std::vector<const Row*> rows;
    std::vector<std::int64_t> owners;
    std::vector<std::int64_t> lengths;
    for (const std::vector<Row>* log : logs) {
        for (const Row& row : *log) rows.push_back(&row);
        owners.resize(rows.size(), trials_ + std::ssize(lengths));
        lengths.push_back(std::ssize(*log));
    }
    schema::append_rows(*file_, group, rows, &widths_);
    file_->append(group + "/trial", std::move(owners));
    append_spans("trials/" + prefix, lengths);
    if constexpr (std::is_same_v<Row, RescheduleRecord>) {
        append_sequences(group, "sequences/rescheduled_jobs", rows);
    }
}

void SegmentWriter::append_trials(const std::vector<TrialRecord>& trials) {
    const auto rows = schema::pointers_to(trials);
    schema::append_rows(*file_, "trials", rows, &widths_);
    append_sequences("trials", "sequences/jobs", rows);
    schema::logs([&]<class Log>(const char* group, const char* prefix, Log TrialRecord::* member) {
        append_log(group, prefix, mapped(trials, [&](auto& trial) { return &(trial.*member); }));
    });
    std::vector<std::vector<schema::Figure>> figures;
    for (const TrialRecord& trial : trials) {
        figures.emplace_back();
        for (const auto& [name, value] : trial.figures) figures.back().push_back({name, value});
    }
    append_log("figures", "figure", schema::pointers_to(figures));
    trials_ += std::ssize(trials);
}

}  // namespace flowisle
