// One results file, written or read a batch of trials at a time. A file never changes once it has
// its name.
#pragma once

#include <flowisle/framework/results.hpp>
#include <flowisle/storage/hdf5.hpp>
#include <flowisle/storage/pending_file.hpp>

#include <optional>

namespace flowisle {

/// The widths of the trials' text columns, by path.
using TextWidths = std::map<std::string, std::size_t>;

class SegmentWriter {
public:
    /// Writes all of `header` but its trials. A text column is as wide as `widths` or the first
    /// batch needs it.
    SegmentWriter(const std::filesystem::path& path, const Results& header, TextWidths widths = {});

    void append(const std::vector<TrialRecord>& trials);

    /// Until this returns, the file does not exist.
    void commit();

private:
    template <class Work>
    void writing(Work work);
    void append_trials(const std::vector<TrialRecord>& trials);
    void append_spans(const std::string& prefix, const std::vector<std::int64_t>& lengths);
    template <class Row>
    void append_sequences(const std::string& group, const std::string& column,
                          const std::vector<const Row*>& rows);
    template <class Row>
    void append_log(const std::string& group, const std::string& prefix,
                    const std::vector<const std::vector<Row>*>& logs);

    PendingFile pending_;
    std::optional<hdf5::File> file_;
    TextWidths widths_;
    std::int64_t trials_ = 0;
    /// How many rows each pair of offset and length columns has covered.
    std::map<std::string, std::int64_t> ends_;
};

/// The columns that say which trials some rows are.
struct TrialKeys {
    std::vector<std::string> experiment;
    std::vector<std::string> instance;
    std::vector<std::string> algorithm;
    std::vector<int> replicate;
};

/// Throws an hdf5::Error wherever the file is damaged, and an InputError if its format is newer.
class SegmentReader {
public:
    explicit SegmentReader(const std::filesystem::path& path);

    std::int64_t size() const { return size_; }
    Results header() const;
    TrialKeys keys(hdf5::Rows rows) const;
    std::vector<double> seconds(hdf5::Rows rows) const;
    std::vector<TrialRecord> trials(hdf5::Rows rows) const;
    /// Widens `widths` to hold the text of this file.
    void widen(TextWidths& widths) const;

private:
    hdf5::File file_;
    std::int64_t size_ = 0;
};

}  // namespace flowisle
