#include <flowisle/jobs/recipes.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace flowisle {

std::unique_ptr<Flowshop> pose_problem(const ProblemEntry& problem, const Instance& instance) {
    return problem.make(instance);
}

std::vector<std::string> ignored_data(const ProblemEntry& problem, const Instance& instance) {
    std::vector<std::string> warnings;
    const auto check = [&](Data data, bool present, const char* what) {
        if (!present || std::count(problem.uses.begin(), problem.uses.end(), data) > 0) return;
        warnings.push_back(fmt::format("the problem {} ignores the {} of '{}'", problem.name, what,
                                       instance.name));
    };
    check(Data::due, !instance.due.empty(), "due dates");
    check(Data::release, !instance.release.empty(), "release dates");
    check(Data::setup, !instance.setup.empty(), "setup times");
    check(Data::old_jobs, !instance.old_jobs.empty() || instance.common_due,
          "old jobs and common due date");
    return warnings;
}

}  // namespace flowisle
