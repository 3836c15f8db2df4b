#include <flowisle/analysis/scaling/growth.hpp>

#include <flowisle/analysis/statistics/samples.hpp>
#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/lists.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flowisle::analysis {
namespace {

struct Centred {
    double mean;
    std::vector<double> values;
};

Centred centred_logs(const std::vector<SizeTime>& sizes, auto SizeTime::* field) {
    auto logs =
        mapped(sizes, [&](auto& size) { return std::log(static_cast<double>(size.*field)); });
    const double mean = mean_of(logs);
    for (double& value : logs) value -= mean;
    return {mean, logs};
}

double dot(const Centred& a, const Centred& b) {
    return std::inner_product(a.values.begin(), a.values.end(), b.values.begin(), 0.0);
}

}  // namespace

double PowerLaw::seconds_at(int job_count, int machine_count) const {
    return factor * std::pow(job_count, jobs ? jobs->value : 0) *
           std::pow(machine_count, machines ? machines->value : 0);
}

std::optional<PowerLaw> fit_power_law(const std::vector<SizeTime>& sizes, double confidence) {
    constexpr double kNothing = 1e-12;
    if (sizes.size() < 2) return std::nullopt;
    const Centred n = centred_logs(sizes, &SizeTime::jobs);
    const Centred m = centred_logs(sizes, &SizeTime::machines);
    const Centred t = centred_logs(sizes, &SizeTime::seconds);
    const bool by_jobs = dot(n, n) > kNothing;
    const bool by_machines = !by_jobs || dot(m, m) - dot(n, m) * dot(n, m) / dot(n, n) > kNothing;

    // The normal equations, with a row of the identity for an exponent that is left out.
    const double nn = by_jobs ? dot(n, n) : 1;
    const double mm = by_machines ? dot(m, m) : 1;
    const double nm = by_jobs && by_machines ? dot(n, m) : 0;
    const double nt = by_jobs ? dot(n, t) : 0;
    const double mt = by_machines ? dot(m, t) : 0;
    const double determinant = nn * mm - nm * nm;
    const double a = (mm * nt - nm * mt) / determinant;
    const double b = (nn * mt - nm * nt) / determinant;

    const double residue = std::max(0.0, dot(t, t) - a * nt - b * mt);
    const int freedom = count_of(sizes) - (by_jobs && by_machines ? 3 : 2);
    const auto exponent = [&](double value, double cofactor) {
        const double variance = residue / std::max(1, freedom) * cofactor / determinant;
        return with_interval(value, std::sqrt(variance), freedom, confidence);
    };
    PowerLaw law{.factor = std::exp(t.mean - a * n.mean - b * m.mean),
                 .r_squared = dot(t, t) > 0 ? 1 - residue / dot(t, t) : 1};
    if (by_jobs) law.jobs = exponent(a, mm);
    if (by_machines) law.machines = exponent(b, nn);
    return law;
}

GrowthFindings find_growth(const Results& results, double confidence) {
    using Size = std::pair<int, int>;
    std::map<std::string, Size> size_of;
    for (const InstanceRecord& each : results.instances)
        size_of[each.name] = {each.jobs, each.machines};
    std::map<std::pair<std::string, std::string>, std::map<Size, std::vector<double>>> times;
    std::size_t crowded = 0;
    for (const TrialRecord& trial : results.trials) {
        if (trial.threads > trial.cpus) {
            ++crowded;
        } else if (size_of.contains(trial.instance)) {
            times[{trial.experiment, trial.algorithm}][size_of[trial.instance]].push_back(
                trial.seconds);
        }
    }
    GrowthFindings found{confidence};
    std::size_t planned = 0;
    for (const ExperimentRecord& experiment : results.experiments) {
        planned +=
            experiment.instances.size() * experiment.algorithms.size() * experiment.replicates;
        for (const std::string& algorithm : experiment.algorithms) {
            Growth growth{results.experiments.size() > 1 ? experiment.name + ": " + algorithm
                                                         : algorithm};
            for (const auto& [size, seconds] : times[{experiment.name, algorithm}]) {
                growth.sizes.push_back(
                    {size.first, size.second, count_of(seconds), mean_of(seconds)});
            }
            if (growth.sizes.empty()) continue;
            growth.law = fit_power_law(growth.sizes, confidence);
            if (!growth.law)
                found.alerts.push_back(growth.algorithm +
                                       " has one size only, so nothing is fitted.");
            const auto brief = [](const SizeTime& size) { return size.seconds < 1e-4; };
            if (std::ranges::any_of(growth.sizes, brief)) {
                found.alerts.push_back(
                    growth.algorithm +
                    " took under 0.1 ms at some sizes, where fixed costs flatten its exponents.");
            }
            found.algorithms.push_back(std::move(growth));
        }
    }
    if (planned > results.trials.size()) {
        found.alerts.push_back(fmt::format("Still missing: {} of {}.",
                                           planned - results.trials.size(),
                                           counted(planned, "trial")));
    }
    if (crowded > 0) {
        found.alerts.push_back(
            "Left out, for having more threads than CPUs: " + counted(crowded, "trial") + ".");
    }
    return found;
}

}  // namespace flowisle::analysis
