#include <flowisle/storage/results_file.hpp>

#include <flowisle/storage/folder.hpp>

#include <algorithm>
#include <iterator>

namespace flowisle {

void write_results(const std::filesystem::path& file, const Results& results) {
    SegmentWriter writer(file, results);
    writer.append(results.trials);
    writer.commit();
}

Results read_results(const std::filesystem::path& file_or_folder, const Warn& warn) {
    Results results;
    with_results(file_or_folder, warn, [&](const StoredTrials& stored) {
        results = stored.header();
        results.trials.reserve(stored.size());
        stored.for_each_batch([&](std::vector<TrialRecord>& batch) {
            std::move(batch.begin(), batch.end(), std::back_inserter(results.trials));
        });
    });
    return results;
}

}  // namespace flowisle
