#include <flowisle/problems/instance.hpp>

#include <cstdlib>
#include <numeric>

namespace flowisle {

Time Instance::work(Job job) const {
    const auto row = times(job);
    return std::accumulate(row.begin(), row.end(), Time{0});
}

double Instance::mean_time() const {
    const Time total = std::accumulate(processing.begin(), processing.end(), Time{0});
    return static_cast<double>(total) / static_cast<double>(processing.size());
}

Time Instance::scale() const {
    Time scale = 1;
    for (int digit = 0; digit < decimals; ++digit) scale *= 10;
    return scale;
}

double Instance::in_user_units(Time time) const {
    return static_cast<double>(time) / static_cast<double>(scale());
}

std::string Instance::format(Time time) const {
    const auto [whole, fraction] = std::div(std::abs(time), scale());
    std::string text = (time < 0 ? "-" : "") + std::to_string(whole);
    if (fraction == 0) return text;
    text += '.' + std::to_string(scale() + fraction).substr(1);
    text.erase(text.find_last_not_of('0') + 1);
    return text;
}

std::string Instance::job_label(Job job) const {
    return job_names.empty() ? std::to_string(job + 1) : job_names[job];
}

std::string Instance::machine_label(int machine) const {
    return machine_names.empty() ? std::to_string(machine + 1) : machine_names[machine];
}

}  // namespace flowisle
