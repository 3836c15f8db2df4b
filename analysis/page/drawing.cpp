#include <flowisle/analysis/page/drawing.hpp>

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <thread>

namespace flowisle::analysis {
namespace {

constexpr int kNotFound = 127;

pid_t start(const std::filesystem::path& folder, const std::string& name) {
    const std::string script = name + ".gp";
    const std::string log = name + ".log";
    const pid_t child = fork();
    if (child != 0) return child;
    if (chdir(folder.c_str()) != 0) _exit(1);
    const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (output < 0 || dup2(output, STDOUT_FILENO) < 0 || dup2(output, STDERR_FILENO) < 0) _exit(1);
    execlp("gnuplot", "gnuplot", "-d", script.c_str(), nullptr);
    _exit(kNotFound);
}

Drawn wait_for(pid_t child) {
    if (child < 0) return Drawn::failed;
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) return Drawn::failed;
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == kNotFound) return Drawn::no_gnuplot;
    return status == 0 ? Drawn::done : Drawn::failed;
}

}  // namespace

std::vector<Drawn> run_gnuplot(const std::filesystem::path& folder,
                               const std::vector<std::string>& names) {
    const std::size_t at_once = std::clamp(std::thread::hardware_concurrency(), 1U, 4U);
    std::vector<pid_t> children;
    std::vector<Drawn> results;
    for (const std::string& name : names) {
        while (children.size() < std::min(results.size() + at_once, names.size())) {
            children.push_back(start(folder, names[children.size()]));
        }
        results.push_back(wait_for(children[results.size()]));
        if (results.back() != Drawn::failed) std::filesystem::remove(folder / (name + ".log"));
    }
    return results;
}

}  // namespace flowisle::analysis
