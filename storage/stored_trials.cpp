#include <flowisle/storage/stored_trials.hpp>

#include <flowisle/framework/lists.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace flowisle {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kBatch = 8192;
constexpr std::size_t kMostOpenFiles = 48;

}  // namespace

UnreadableFile::UnreadableFile(const fs::path& file, const hdf5::Error& error)
    : std::runtime_error(error.bad_bytes()
                             ? fmt::format("{} is damaged, or is not a results file ({})",
                                           file.string(), error.what())
                             : fmt::format("cannot read {}: {}", file.string(), error.what())),
      file_(file),
      damaged_(error.bad_bytes()) {}

StoredTrials::StoredTrials(const std::vector<fs::path>& files, const Results* plan) {
    for (const fs::path& file : files) {
        try {
            auto reader = std::make_shared<SegmentReader>(file);
            if (sources_.empty()) {
                header_ = reader->header();
            } else {
                join_headers(header_, reader->header(), file.string());
            }
            // The first files include results.h5, the one name that can come to mean another file.
            const bool keep = sources_.size() < kMostOpenFiles;
            sources_.push_back({file, keep ? std::move(reader) : nullptr});
        } catch (const hdf5::Error& error) {
            throw UnreadableFile(file, error);
        }
    }
    PlanOrder order(plan != nullptr ? plan->experiments : header_.experiments);
    planned_ = order.size();
    build_index(order);
    settle_failures(order);
}

void StoredTrials::read(int source, const std::function<void(const SegmentReader&)>& use) const {
    const auto& [path, reader] = sources_[source];
    try {
        use(reader ? *reader : *std::make_unique<SegmentReader>(path));
    } catch (const hdf5::Error& error) {
        throw UnreadableFile(path, error);
    }
}

void StoredTrials::build_index(PlanOrder& order) {
    for (int source = 0; source < count_of(sources_); ++source) {
        read(source, [&](const SegmentReader& reader) {
            for (std::int64_t first = 0; first < reader.size(); first += kBatch) {
                const hdf5::Rows rows{first, std::min(kBatch, reader.size() - first)};
                const TrialKeys keys = reader.keys(rows);
                const std::vector<double> seconds = reader.seconds(rows);
                for (std::int64_t row = 0; row < rows.count; ++row) {
                    const Place place = order.place(keys.experiment[row], keys.instance[row],
                                                    keys.algorithm[row], keys.replicate[row]);
                    index_.push_back(
                        {place, first + row, source, static_cast<float>(seconds[row])});
                }
            }
        });
    }
    std::ranges::sort(index_, [](const Entry& a, const Entry& b) {
        return std::tie(a.place, a.source, a.row) < std::tie(b.place, b.source, b.row);
    });
    const auto same = [](const Entry& a, const Entry& b) { return a.place == b.place; };
    index_.erase(std::unique(index_.begin(), index_.end(), same), index_.end());
    done_ =
        std::ranges::count_if(index_, [&](const Entry& entry) { return entry.place < planned_; });
}

void StoredTrials::settle_failures(PlanOrder& order) {
    std::map<Place, FailureRecord> latest;
    for (FailureRecord& failure : header_.failures) {
        const Place place = order.place(failure);
        const auto stored = std::partition_point(
            index_.begin(), index_.end(), [&](const Entry& entry) { return entry.place < place; });
        const bool succeeded = stored != index_.end() && stored->place == place;
        if (!succeeded && place < planned_) latest[place] = std::move(failure);
    }
    header_.failures.clear();
    for (auto& [place, failure] : latest) header_.failures.push_back(std::move(failure));
}

std::vector<fs::path> StoredTrials::files() const { return mapped(sources_, &Source::path); }

std::vector<float> StoredTrials::seconds_by_place() const {
    std::vector<float> seconds(planned_, -1);
    for (std::int64_t at = 0; at < done_; ++at) {
        seconds[index_[at].place] = std::max(0.0F, index_[at].seconds);
    }
    return seconds;
}

std::vector<TrialRecord> StoredTrials::fetch(std::int64_t first, std::int64_t count) const {
    std::vector<std::int64_t> wanted(count);
    std::iota(wanted.begin(), wanted.end(), first);
    std::ranges::sort(wanted, [&](std::int64_t a, std::int64_t b) {
        return std::tie(index_[a].source, index_[a].row) <
               std::tie(index_[b].source, index_[b].row);
    });
    std::vector<TrialRecord> batch(count);
    // Rows that lie near each other in a file come in one read, with whatever is between them.
    for (auto run = wanted.begin(); run != wanted.end();) {
        const Entry& head = index_[*run];
        const auto end = std::find_if(run, wanted.end(), [&](std::int64_t at) {
            return index_[at].source != head.source || index_[at].row >= head.row + kBatch;
        });
        read(head.source, [&](const SegmentReader& reader) {
            auto rows = reader.trials({head.row, index_[end[-1]].row - head.row + 1});
            for (; run != end; ++run) {
                batch[*run - first] = std::move(rows[index_[*run].row - head.row]);
            }
        });
    }
    return batch;
}

bool StoredTrials::each_batch(std::int64_t end, const Visit& visit,
                              const std::function<bool()>& cancelled) const {
    // A trial may hold long logs, so the batches grow only while they stay light.
    constexpr std::size_t kLightRows = std::size_t{1} << 18;
    std::int64_t count = 64;
    for (std::int64_t first = 0; first < end;) {
        if (cancelled && cancelled()) return false;
        std::vector<TrialRecord> batch = fetch(first, std::min(count, end - first));
        first += std::ssize(batch);
        std::size_t rows = 0;
        for (const TrialRecord& trial : batch) {
            rows += trial.sequence.size() / 8 + trial.trajectory.size() + trial.migrations.size() +
                    trial.island_trajectories.size() + trial.diversity.size() +
                    trial.reschedules.size() * (1 + trial.sequence.size() / 8);
        }
        count = std::clamp<std::int64_t>(rows < kLightRows ? count * 2 : count / 2, 16, kBatch);
        visit(batch);
    }
    return true;
}

void StoredTrials::for_each_batch(const Visit& visit) const {
    each_batch(header_.revision > 1 ? done() : size(), visit, {});
}

bool StoredTrials::write(const fs::path& file, const Results& header,
                         const std::function<bool()>& cancelled) const {
    TextWidths widths;
    for (int source = 0; source < count_of(sources_); ++source) {
        read(source, [&](const SegmentReader& reader) { reader.widen(widths); });
    }
    SegmentWriter writer(file, header, widths);
    if (!each_batch(size(), [&](const auto& batch) { writer.append(batch); }, cancelled))
        return false;
    writer.commit();
    return true;
}

}  // namespace flowisle
