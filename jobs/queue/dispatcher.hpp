// Rank 0's side of the queue, and the messages that it exchanges with the workers.
#pragma once

#include <flowisle/jobs/queue/work.hpp>

namespace flowisle::queue {

inline constexpr int kReportTag = 7001;
inline constexpr int kAssignmentTag = 7002;
inline constexpr int kStopTag = 7003;
inline constexpr int kDismissTag = 7004;

struct Request {
    int resource_class = 0;
    /// Trials for slots that are idle now.
    int needed = 0;
    /// Trials to have in reserve, which are assigned only while that cannot unbalance the end.
    int ahead = 0;
    int slots = 1;

    bool any() const { return needed + ahead > 0; }
};

/// From a worker. One with a request is answered by one Assignment.
struct Report {
    Request request;
    std::vector<Outcome> outcomes;
    bool stopping = false;
    bool last = false;

    auto fields() { return std::tie(request, outcomes, stopping, last); }
};

struct Assignment {
    PendingTrials pending;
    /// Whether the resource class has no more to give.
    bool exhausted = false;

    auto fields() { return std::tie(pending, exhausted); }
};

/// The trials of one resource class that are yet to be handed out.
class Backlog {
public:
    /// `takers` is how many ranks or groups ask for them. The trials must outlive it.
    Backlog(const PendingTrials& pending, int takers);

    Assignment assign(const Request& request);

private:
    const PendingTrials& pending_;
    int takers_;
    std::size_t next_ = 0;
    double seconds_left_ = 0;
};

class Dispatcher {
public:
    Dispatcher(Communicator& ranks, const Work& work);

    /// Answers the reports that have arrived, and passes a stop on to every rank.
    void serve();

    /// Once every rank has sent its last report, tells them so and returns true.
    bool dismiss_if_done();

private:
    Communicator& ranks_;
    const Work& work_;
    std::vector<Backlog> backlogs_;
    int working_;
    bool stopped_ = false;
};

}  // namespace flowisle::queue
