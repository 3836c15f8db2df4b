// Text, tables and the axes of charts.
#include <flowisle/analysis/page/chart.hpp>
#include <flowisle/analysis/statistics/samples.hpp>
#include <flowisle/analysis/table.hpp>
#include <flowisle/analysis/text.hpp>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

namespace flowisle::analysis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Text, BrokenBytesAndControlCharactersNeverReachAFile) {
    EXPECT_EQ(well_formed("a\nb\x1b[0m é\xff\xe2\x82"), "a b [0m é\uFFFD\uFFFD\uFFFD");
    EXPECT_EQ(well_formed("\xed\xa0\x80"), "\uFFFD\uFFFD\uFFFD");
    EXPECT_EQ(shortened("ééééxéééé", 5), "éé…éé");
}

TEST(Text, RoundsWithoutExponentsOrNegativeZeros) {
    EXPECT_EQ(fixed(-0.0004, 3), "0.000");
    EXPECT_EQ(rounded(0.00012345), "0.000123");
    EXPECT_EQ(rounded(1234567.8), "1234568");
}

TEST(Table, NamesStayTextAndNumbersStayNumbers) {
    const Table table{.header = {"=a_b", "x"},
                      .rows = {{"<i>\"50%\", {c}", number(-1.0 / 4, 1)}, {"-1", number({})}}};
    EXPECT_EQ(table_csv(table), "'=a_b,x\n\"<i>\"\"50%\"\", {c}\",-0.25\n'-1,\n");
    EXPECT_THAT(table_html(table), HasSubstr("<td>&lt;i&gt;&quot;50%&quot;, {c}</td>"));
    EXPECT_THAT(table_latex(table), HasSubstr(R"(=a\_b & x \\)"));
    EXPECT_THAT(table_latex(table), HasSubstr(R"(50\%\texttt{\char34}, \{c\} & $-$0.2 \\)"));
}

TEST(Table, ALongOneContinuesOnTheNextPageOfAPaper) {
    Table table{.caption = "Long", .header = {"row"}};
    for (int row = 1; row <= 37; ++row) table.rows.push_back({exact_number(row)});
    const std::string latex = table_latex(table);
    const std::size_t second = latex.find("\\caption{Long (continued)}");
    ASSERT_NE(second, std::string::npos);
    EXPECT_THAT(latex.substr(0, second), HasSubstr("\n36 \\\\\n\\bottomrule"));
    EXPECT_THAT(latex.substr(second), HasSubstr("row \\\\\n\\midrule\n37 \\\\\n\\bottomrule"));
}

TEST(Samples, AQuantileThatTouchesAMissIsAMiss) {
    const std::vector<double> values{4, 1, HUGE_VAL, 2};
    EXPECT_EQ(quantile_of(values, 0.25), 1.75);
    EXPECT_EQ(quantile_of(values, 0.5), 3);
    EXPECT_EQ(quantile_of(values, 0.75), HUGE_VAL);
}

std::vector<std::string> ticks_between(double low, double high, bool log) {
    const Chart chart = settled({.x = {.log = log}, .series = {{.rows = {{low, 0}, {high, 0}}}}});
    std::vector<std::string> labels;
    labels.reserve(chart.x.ticks.size());
    for (const Tick& tick : chart.x.ticks) labels.push_back(tick.label);
    return labels;
}

TEST(Chart, TicksAreRoundNumbersWithinTheData) {
    EXPECT_THAT(ticks_between(0, 0.7, false), ElementsAre("0.0", "0.2", "0.4", "0.6"));
    EXPECT_THAT(ticks_between(0.01, 0.3, true), ElementsAre("0.01", "0.02", "0.05", "0.1", "0.2"));
    EXPECT_THAT(ticks_between(1e-5, 0.02, true), ElementsAre("10⁻⁵", "10⁻⁴", "10⁻³", "10⁻²"));
}

TEST(Chart, AnyRangeGetsAFewTicks) {
    for (const bool log : {false, true}) {
        for (const double low : {1e-6, 0.3, 1278.0, 1e14}) {
            for (const double factor : {1.0, 1 + 1e-13, 1.001, 3.0, 11.0, 1e9}) {
                const std::size_t ticks = ticks_between(low, low * factor, log).size();
                EXPECT_TRUE(ticks >= 2 && ticks <= 11) << low << ' ' << factor << ' ' << log;
            }
        }
    }
}

TEST(Chart, LeavesOutWhatCannotBeDrawn) {
    const Chart chart =
        settled({.x = {.log = true},
                 .series = {{.rows = {{0, 1}, {1, HUGE_VAL}}}, {.rows = {{1, NAN}, {2, 0}}}}});
    ASSERT_EQ(chart.series.size(), 1U);
    EXPECT_THAT(chart.series[0].rows, ElementsAre(ElementsAre(2, 0)));
}

}  // namespace
}  // namespace flowisle::analysis
