// What the statistical tests find in an experiment. They see only the instances on which every
// algorithm has all its trials, and each instance as one block, through its mean.
#pragma once

#include <flowisle/analysis/comparison.hpp>
#include <flowisle/analysis/statistics/anova.hpp>
#include <flowisle/analysis/statistics/rank_tests.hpp>

namespace flowisle::analysis {

inline constexpr int kFewestInstances = 3;

/// Two algorithms, by their places; differences are the first's less the second's.
struct Pair {
    int first = 0;
    int second = 0;
    double difference = 0;
    Wilcoxon wilcoxon{};
    double holm_p = 1;
    std::optional<double> tukey_p{};
};

/// The mean of each algorithm at each level of a second factor.
struct Interaction {
    std::string factor;
    std::vector<std::string> levels;
    /// Their places among all the algorithms.
    std::vector<int> algorithms;
    /// Indexed [level][algorithm], with Tukey intervals for the family of them all.
    std::vector<Mean> means;
};

struct Findings {
    Comparison comparison;
    /// How many the tests used.
    int instances = 0;
    /// Why there are no tests, as a sentence; empty if there are.
    std::string obstacle{};
    std::optional<Friedman> friedman{};
    std::vector<Pair> pairs{};
    /// Algorithm by size, with instances nested in sizes.
    std::optional<Anova> anova{};
    /// By algorithm; empty if the ANOVA has no residual variance.
    std::vector<Mean> means{};
    /// Of all algorithms; then without the worst, if that one dwarfs the others.
    std::vector<Interaction> interactions{};
};

/// One team of rescheduling methods, under each alpha.
struct TeamFindings {
    /// With the rank tests only.
    std::vector<Findings> by_alpha;
    int instances = 0;
    std::string obstacle{};
    /// Method by alpha with each rescheduling point an observation, as in Table 4 of Katragjini,
    /// Vallada and Ruiz (2013). Replicates meet the same events, and so are averaged.
    std::optional<Anova> anova{};
    std::vector<Interaction> interactions{};
    /// The same factors as repeated measures on instances, which does not take the points of one
    /// instance for independent.
    std::optional<Anova> blocked_anova{};
};

Findings test_comparison(Comparison comparison, double confidence);

/// Takes the comparisons of compare_at_events().
std::vector<TeamFindings> test_teams(std::vector<Comparison> comparisons, double confidence);

}  // namespace flowisle::analysis
