// Several ranks that run one search together, as the agents of a memetic tree do.
#pragma once

#include <flowisle/framework/search.hpp>
#include <flowisle/islands/time_sheet.hpp>
#include <flowisle/transport/communicator.hpp>

namespace flowisle::islands {

/// Every rank of the group holds a copy of the search, with this as its executor. Rank 0 leads:
/// it alone watches the budget and the mail, and the others repeat each call that it makes. So the
/// copies stay equal, and equal to a search that ran alone.
class RankExecutor final : public Executor {
public:
    /// `meanwhile` runs during every wait, and may throw to end it.
    RankExecutor(Communicator ranks, int threads, TimeSheet& sheet, Meanwhile meanwhile);

    int workers() const override { return threads_.workers(); }
    /// The ranks take the tasks in turn, and all get all of the results.
    std::vector<TaskResult> run(int count, const Task& task, Deadline& deadline) override;

    int size() const { return ranks_.size(); }
    bool leads() const { return ranks_.rank() == 0; }
    std::int64_t messages_sent() const { return ranks_.messages_sent(); }

    /// On rank 0: a search that stands for all of the copies.
    std::unique_ptr<Search> lead(std::unique_ptr<Search> search);
    void dismiss();

    /// On the other ranks: repeats the leader's calls until it dismisses them.
    void follow(Search& search, const Poll& on_poll);

private:
    struct Order;
    class LeadingSearch;

    void give(const Order& order);
    Bytes await(int from, int tag);

    Communicator ranks_;
    ThreadExecutor threads_;
    TimeSheet& sheet_;
    Meanwhile meanwhile_;
    std::int64_t orders_ = 0;
    std::int64_t runs_ = 0;
};

}  // namespace flowisle::islands
