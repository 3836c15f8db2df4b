#include <flowisle/transport/launcher.hpp>

#include <flowisle/framework/text.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace flowisle {
namespace {

using Kind = Launch::Kind;

std::string variable(const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? "" : text;
}

bool is_set(const char* name) { return !variable(name).empty(); }

int number_in(const std::string& text) {
    return static_cast<int>(std::strtol(text.c_str(), nullptr, 10));
}

// Empty if it cannot be read, as that of a daemon which runs as root.
std::string contents(const std::string& file) {
    std::string text;
    std::getline(std::ifstream(file), text, '\xFF');
    return text;
}

bool parent_has(const char* name) {
    const std::string theirs = '\0' + contents(fmt::format("/proc/{}/environ", getppid()));
    return theirs.find('\0' + (name + ('=' + variable(name))) + '\0') != std::string::npos;
}

// A shell of `srun --pty` has a terminal, and the tasks of a launch from that shell have none.
bool in_interactive_step() {
    if (!is_set("SLURM_PTY_PORT") || getsid(0) == getpid()) return false;
    const int terminal = open("/dev/tty", O_RDONLY | O_CLOEXEC | O_NOCTTY);
    return terminal >= 0 && close(terminal) == 0;
}

// In the launcher's own folder, which it deletes when it ends.
std::string claim_file() {
    if (!is_set("PMIX_SERVER_TMPDIR")) return "";
    return fmt::format("{}/flowisle.{}.{}", variable("PMIX_SERVER_TMPDIR"),
                       variable("PMIX_NAMESPACE"), variable("PMIX_RANK"));
}

bool pmix_answers() {
    std::error_code none;
    if (!is_set("PMIX_NAMESPACE") || std::filesystem::exists(claim_file(), none)) return false;
    // As in "1893531648.0;tcp4://127.0.0.1:42225". Connecting would count as a failed client.
    const std::string address = variable("PMIX_SERVER_URI2");
    if (address.find(";tcp4://") == std::string::npos)
        return !address.empty() || is_set("PMIX_SERVER_URI");
    const std::string sockets = contents("/proc/net/tcp");
    const int port = number_in(address.substr(address.rfind(':') + 1));
    return sockets.empty() ||
           sockets.find(fmt::format(":{:04X} 00000000:0000 0A", port)) != std::string::npos;
}

// The launcher closes its end of the socket when a rank has finished with MPI.
bool pmi_answers() {
    if (!is_set("PMI_FD"))
        return is_set("PMI_PORT") || is_set("PMI_CONTROL_PORT") || is_set("PMI_SHARED_SECRET");
    pollfd socket{number_in(variable("PMI_FD")), POLLIN | POLLRDHUP, 0};
    struct stat status{};
    return fstat(socket.fd, &status) == 0 && S_ISSOCK(status.st_mode) && poll(&socket, 1, 0) == 0;
}

Launch read_launch() {
    const std::string wish = lower_case(variable("FLOWISLE_MPI"));
    if (wish == "no") return {};
    struct Protocol {
        const char* rank;
        const char* size;
        bool (*answers)();
    };
    // The variables of a launcher within a step stand beside those of the step.
    Launch found;
    for (const auto& [rank, size, answers] :
         {Protocol{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", pmix_answers},
          Protocol{"PMI_RANK", "PMI_SIZE", pmi_answers},
          Protocol{"PMIX_RANK", "SLURM_STEP_NUM_TASKS", pmix_answers}}) {
        if (!is_set(rank)) continue;
        Launch claimed{Kind::live, number_in(variable(rank)), number_in(variable(size)),
                       !parent_has(rank)};
        if (wish == "yes") return {Kind::live, claimed.rank, claimed.size, true};
        const bool interactive = !claimed.direct && !is_set("OMPI_COMM_WORLD_RANK") &&
                                 !is_set("MPI_LOCALNRANKS") && in_interactive_step();
        if (!interactive && answers()) return claimed;
        if (found.kind == Kind::stale) continue;
        found = {.kind = Kind::stale};
        if (interactive || claimed.size < 2) continue;
        found.doubt = fmt::format(
            "{} tells of a launch of {} ranks, but an earlier command has used it or it has ended; "
            "this one runs alone",
            rank, claimed.size);
    }
    if (wish == "yes") return {.kind = Kind::live, .direct = true};
    const int tasks = number_in(variable("SLURM_STEP_NUM_TASKS"));
    if (found.kind == Kind::stale || tasks < 2 || in_interactive_step()) return found;
    return {.kind = Kind::unconnected, .size = tasks};
}

}  // namespace

const Launch& launch() {
    static const Launch found = read_launch();
    return found;
}

void claim_launch() {
    if (!launch().direct) std::ofstream{claim_file()};
}

std::vector<std::string> launcher_variables() {
    return {"PMI_",         "PMIX_RANK",        "PMIX_NAMESPACE",
            "PMIX_SERVER_", "OMPI_COMM_WORLD_", "OMPI_UNIVERSE_SIZE",
            "OMPI_MCA_ess", "MPI_LOCAL",        "SLURM_STEP",
            "SLURM_PTY_",   "FLOWISLE_MPI"};
}

}  // namespace flowisle
