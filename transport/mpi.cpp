// The only file that calls MPI. Its default error handler ends the run, so no call is checked.
#include <flowisle/framework/text.hpp>
#include <flowisle/transport/link.hpp>

#include <flowisle/framework/clock.hpp>

#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <list>
#include <stdexcept>
#include <utility>

namespace flowisle {
namespace {

struct Transfer {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;

    bool complete() {
        int done = 0;
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        return done != 0;
    }
};

bool running = false;

// A link that a failure unwinds may have transfers under way, whose buffers must outlive MPI.
std::list<Transfer> abandoned;

class MpiLink final : public Link {
public:
    explicit MpiLink(MPI_Comm comm) : comm_(comm) {
        MPI_Comm_rank(comm_, &rank_);
        MPI_Comm_size(comm_, &size_);
    }

    MpiLink(const MpiLink&) = delete;
    MpiLink& operator=(const MpiLink&) = delete;

    ~MpiLink() override {
        // After a failure, a late message could turn up in the next user of a freed communicator.
        const bool unwinding = std::uncaught_exceptions() > 0;
        abandoned.splice(abandoned.end(), outgoing_);
        abandoned.splice(abandoned.end(), incoming_);
        if (!running || unwinding) return;
        abandoned.remove_if([](Transfer& transfer) { return transfer.complete(); });
        if (comm_ != MPI_COMM_WORLD) MPI_Comm_free(&comm_);
    }

    int rank() const override { return rank_; }
    int size() const override { return size_; }
    bool sending() const override { return !outgoing_.empty(); }

    void send(int to, int tag, Bytes bytes) override {
        if (bytes.size() > std::numeric_limits<int>::max()) {
            throw std::length_error("a message between ranks is larger than 2 GB");
        }
        Transfer& transfer = outgoing_.emplace_back(Transfer{{rank_, tag, std::move(bytes)}});
        Bytes& buffer = transfer.message.bytes;
        MPI_Isend(buffer.data(), count_of(buffer), MPI_BYTE, to, tag, comm_, &transfer.request);
        if (transfer.complete()) outgoing_.pop_back();
    }

    std::vector<Message> collect() override {
        outgoing_.remove_if([](Transfer& transfer) { return transfer.complete(); });
        // A probe that finds nothing makes progress afterwards, so only the next one sees it.
        if (!mpi::simulated()) accept();
        while (accept()) {
        }

        std::vector<Message> arrived;
        std::vector<int> held_up;
        for (auto transfer = incoming_.begin(); transfer != incoming_.end();) {
            const int source = transfer->message.source;
            if (std::ranges::count(held_up, source) == 0 && transfer->complete()) {
                arrived.push_back(std::move(transfer->message));
                transfer = incoming_.erase(transfer);
            } else {
                held_up.push_back(source);
                ++transfer;
            }
        }
        return arrived;
    }

    std::unique_ptr<Link> split(std::optional<int> group) override {
        MPI_Comm part = MPI_COMM_NULL;
        if (group) {
            MPI_Comm_split(comm_, *group, rank_, &part);
        } else {
            MPI_Comm_split_type(comm_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &part);
        }
        return std::make_unique<MpiLink>(part);
    }

private:
    // A blocking receive of a large message would stall for as long as its sender computes.
    bool accept() {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &found, &status);
        if (found == 0) return false;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        Transfer& transfer =
            incoming_.emplace_back(Transfer{{status.MPI_SOURCE, status.MPI_TAG, Bytes(size, 0)}});
        MPI_Irecv(transfer.message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
                  comm_, &transfer.request);
        return true;
    }

    MPI_Comm comm_;
    int rank_ = 0;
    int size_ = 1;
    std::list<Transfer> outgoing_;
    std::list<Transfer> incoming_;
};

std::string library_description() {
    std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return text.substr(0, text.find('\0'));
}

#ifdef SMPI_H
constexpr bool kSimulated = true;

void adopt_clock() {
    use_clock({[] { return MPI_Wtime(); },
               [](double seconds) { smpi_usleep(static_cast<useconds_t>(seconds * 1e6) + 1); }});
}
#else
constexpr bool kSimulated = false;

void adopt_clock() {}
#endif

}  // namespace

bool mpi::simulated() { return kSimulated; }

std::string mpi::library() {
    const std::string text = library_description();
    std::string line = text.substr(0, text.find_first_of(",\n"));
    std::replace(line.begin(), line.end(), '\t', ' ');
    return line;
}

// After SLURM's MPI guide. MPICH and its descendants speak PMI-1 or PMI-2, which are both "pmi2",
// unless they were configured for PMIx.
std::string mpi::srun_kind() {
    const std::string text = lower_case(library_description());
    const auto mentions = [&](const char* words) { return text.find(words) != std::string::npos; };
    if (mentions("cray mpich")) return "";
    const bool pmix = mentions("open mpi") || mentions("--with-pmi=pmix") ||
                      (mentions("--with-pmix") && !mentions("--with-pmix=no"));
    return pmix ? "pmix" : "pmi2";
}

std::unique_ptr<Link> mpi::start() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
    running = true;
    adopt_clock();
    return std::make_unique<MpiLink>(MPI_COMM_WORLD);
}

void mpi::finish() {
    running = false;
    MPI_Finalize();
}

void mpi::abort(int status) {
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
}

}  // namespace flowisle
