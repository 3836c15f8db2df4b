#include <flowisle/jobs/trial_options.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/numbers.hpp>
#include <flowisle/framework/simd.hpp>

#include <algorithm>

namespace flowisle {
namespace {

using Text = const std::string&;

constexpr std::int64_t kMostIterations = std::int64_t{1} << 53;
constexpr int kMostThreads = 1024;

}  // namespace

const std::vector<TrialOption>& trial_options() {
    static const std::vector<TrialOption> all{
        {"problem", "NAME", "what to minimise (default makespan); see 'flowisle list problems'",
         [](TrialOptions& options, Text, Text value) { options.problem = value; }},
        {"time", "S", "stop after S seconds",
         [](TrialOptions& options, Text what, Text value) {
             options.budget.seconds = parse_real(what, value, 1e-6, 1e9);
         }},
        {"time_factor", "T", "stop after n * (m / 2) * T milliseconds",
         [](TrialOptions& options, Text what, Text value) {
             options.time_factor = parse_real(what, value, 1e-6, 1e9);
         }},
        {"iterations", "N", "stop after N iterations of each island",
         [](TrialOptions& options, Text what, Text value) {
             options.budget.iterations = parse_integer(what, value, 1, kMostIterations);
         }},
        {"target", "V", "stop at an objective of V or less",
         [](TrialOptions& options, Text what, Text value) {
             options.budget.target = parse_real(what, value, 0, 1e18);
         }},
        {"threads", "N", "OpenMP threads for the search",
         [](TrialOptions& options, Text what, Text value) {
             options.threads = static_cast<int>(parse_integer(what, value, 1, kMostThreads));
         }},
        {"simd", "NAME", "the widest instruction set allowed: auto, avx512, avx2, sse4 or scalar",
         [](TrialOptions& options, Text, Text value) {
             if (std::count(simd_names().begin(), simd_names().end(), value) == 0) {
                 throw unknown_name("instruction set", value, simd_names());
             }
             options.simd = value;
         }},
    };
    return all;
}

}  // namespace flowisle
