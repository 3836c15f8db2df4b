// The trials of several results files as one list: each once, in plan order. Only an index is held
// in memory.
#pragma once

#include <flowisle/storage/plan_order.hpp>
#include <flowisle/storage/segment.hpp>

#include <functional>
#include <memory>

namespace flowisle {

/// A file could not be read. A merge may just have deleted it.
class UnreadableFile : public std::runtime_error {
public:
    UnreadableFile(const std::filesystem::path& file, const hdf5::Error& error);

    const std::filesystem::path& file() const { return file_; }
    /// Whether its bytes were read and found wrong.
    bool damaged() const { return damaged_; }

private:
    std::filesystem::path file_;
    bool damaged_;
};

class StoredTrials {
public:
    using Visit = std::function<void(std::vector<TrialRecord>& batch)>;

    /// Of two copies of a trial, the one in the earlier file counts. Trials are placed by the
    /// files' own plan, or by that of `plan`. Throws an InputError if the files conflict.
    explicit StoredTrials(const std::vector<std::filesystem::path>& files,
                          const Results* plan = nullptr);

    std::vector<std::filesystem::path> files() const;

    /// Its failures are the planned trials that have failed and not succeeded since.
    const Results& header() const { return header_; }

    std::int64_t planned() const { return planned_; }
    /// The planned trials that are stored. They come first.
    std::int64_t done() const { return done_; }
    /// All that are stored, also those that are no longer planned.
    std::int64_t size() const { return std::ssize(index_); }

    /// For each place in the plan, how long its trial took; negative if it is not stored.
    std::vector<float> seconds_by_place() const;

    /// Leaves out the trials that an edit has taken out of the campaign.
    void for_each_batch(const Visit& visit) const;

    /// Writes every trial to one file. Gives up, and returns false, as soon as `cancelled` says so.
    bool write(const std::filesystem::path& file, const Results& header,
               const std::function<bool()>& cancelled) const;

private:
    struct Source {
        std::filesystem::path path;
        /// Held open if the files are few, so that a merge elsewhere cannot take it away.
        std::shared_ptr<SegmentReader> reader;
    };
    struct Entry {
        Place place;
        std::int64_t row;
        int source;
        float seconds;
    };

    void read(int source, const std::function<void(const SegmentReader&)>& use) const;
    void build_index(PlanOrder& order);
    void settle_failures(PlanOrder& order);
    std::vector<TrialRecord> fetch(std::int64_t first, std::int64_t count) const;
    bool each_batch(std::int64_t end, const Visit& visit,
                    const std::function<bool()>& cancelled) const;

    std::vector<Source> sources_;
    Results header_;
    std::vector<Entry> index_;
    std::int64_t planned_ = 0;
    std::int64_t done_ = 0;
};

}  // namespace flowisle
