#include <flowisle/algorithms/built_in.hpp>
#include <flowisle/jobs/campaign/instance_list.hpp>
#include <flowisle/jobs/campaign/run.hpp>
#include <flowisle/jobs/campaign/status.hpp>
#include <flowisle/jobs/campaign/verify.hpp>
#include <flowisle/jobs/queue/dispatcher.hpp>
#include <flowisle/jobs/queue/queue.hpp>
#include <flowisle/storage/pending_file.hpp>

#include <gtest/gtest.h>

#include <atomic>
#include <fstream>

namespace flowisle {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

queue::PendingTrials pending(std::int64_t first, int count, double seconds) {
    queue::PendingTrials list;
    list.reserve(count);
    for (int k = 0; k < count; ++k) list.push_back({first + k, seconds});
    return list;
}

TEST(Ranges, KeepTheirWidthAndLeavePathsAlone) {
    EXPECT_EQ(expand_range("ta009..ta011"), (Names{"ta009", "ta010", "ta011"}));
    EXPECT_EQ(expand_range("set.txt#9..10"), (Names{"set.txt#9", "set.txt#10"}));
    EXPECT_EQ(expand_range("run1/../line2"), Names{"run1/../line2"});
}

TEST(Backlog, SpreadsTheLastTrialsOverTheRanks) {
    const queue::PendingTrials four = pending(0, 4, 60);
    queue::Backlog backlog(four, 2);
    EXPECT_EQ(backlog.assign({.needed = 8, .ahead = 8, .slots = 8}).pending.size(), 2U);
}

TEST(Backlog, StocksOneLongTrialOrABatchOfShortOnes) {
    const queue::PendingTrials slow = pending(0, 1000, 60);
    const queue::PendingTrials quick = pending(0, 1000, 1e-5);
    const queue::Request request{.needed = 1, .ahead = 50};
    EXPECT_EQ(queue::Backlog(slow, 2).assign(request).pending.size(), 2U);
    EXPECT_EQ(queue::Backlog(quick, 2).assign(request).pending.size(), 51U);
}

TEST(Queue, RunsEachTrialOfEachLaneOnce) {
    std::atomic<int> runs = 0;
    std::vector<int> kept(1010);
    const queue::Work work{.classes = {{.threads = 2}, {}},
                           .cpus = 4,
                           .run =
                               [&](std::int64_t place, int slot, Communicator*, const Poll&) {
                                   EXPECT_LT(slot, place < 10 ? 2 : 4);
                                   ++runs;
                                   return queue::Outcome{place};
                               },
                           .pending = {pending(0, 10, 1e-3), pending(10, 1000, 1e-5)},
                           .keep = [&](queue::Outcome& outcome) { ++kept[outcome.place]; }};
    Communicator alone;
    run_queue(alone, work);
    EXPECT_EQ(runs, 1010);
    EXPECT_EQ(kept, std::vector<int>(1010, 1));
}

class Campaign : public testing::Test {
protected:
    void SetUp() override { fs::create_directories(home_); }
    void TearDown() override { fs::remove_all(home_); }

    RunReport run(int replicates) {
        std::ofstream(home_ / "c.toml")
            << "[[experiment]]\ninstances = 'ta001..ta002'\nalgorithms = ['neh', 'sgat']\n"
            << "islands = 2\niterations = 10\nreplicates = " << replicates;
        return run_campaign({.campaign = home_ / "c.toml",
                             .folder = home_,
                             .cpus = 2,
                             .save_every = 0,
                             .warn = [](const std::string&) {}},
                            catalogue_);
    }

    fs::path home_ = fs::temp_directory_path() / unique_name();
    Catalogue catalogue_ = built_in_catalogue();
};

TEST_F(Campaign, ResumesWithOnlyTheNewReplicates) {
    EXPECT_EQ(run(1).progress.finished, 4);
    EXPECT_EQ(run(3).progress.finished, 8);
    EXPECT_EQ(campaign_status(home_, catalogue_, {}).all.done, 12);
    // NEH's makespan on ta001, as published.
    EXPECT_EQ(read_results(home_).trials.front().objective, 1286);
    const Verification found = verify_results(home_, catalogue_);
    EXPECT_EQ(found.checked, 12);
    EXPECT_TRUE(found.wrong.empty());
}

}  // namespace
}  // namespace flowisle
