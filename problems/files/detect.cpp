#include <flowisle/problems/files/detect.hpp>

#include <flowisle/problems/files/sheet.hpp>

#include <algorithm>

namespace flowisle {
namespace {

constexpr int kRowsInspected = 200;
constexpr int kLongestProse = 1000;
/// Taillard's seeds have eight digits or more, but for a few with seven.
constexpr std::int64_t kLeastSeed = 1'000'000;

bool is_comment(const Rows& rows, int row) { return trimmed(rows.text(row)).starts_with('#'); }

/// Whether there is a word above each cell of the row, and the words are no caption of a size.
bool has_headings(const Rows& rows, int row) {
    if (row == 0 || is_comment(rows, row - 1)) return false;
    const Cells above = rows.cells(row - 1);
    if (above.size() != rows.cells(row).size() || count_numbers(above) > 0) return false;
    const std::string second = lower_case(above[1]);
    return second != "m" && second.find("machines") == std::string::npos;
}

/// Whether the numbers at `row` are a size, judged by whether they foretell the next row.
bool is_size(const Rows& rows, int row, Layout layout) {
    const Cells size = rows.values(row);
    const bool delimited = rows.delimiter() != Rows::kBlanks;
    const bool headed = rows.cells(row).size() > 1 && has_headings(rows, row);
    if (headed && delimited) return false;
    if (size.size() == 1) return true;
    int next = row + 1;
    while (next < rows.size() && is_comment(rows, next)) ++next;
    const Cells below = rows.values(next);
    const int width = count_of(below);
    const std::int64_t jobs = whole_number(size[0]).value_or(-1);
    const std::int64_t machines = whole_number(size[1]).value_or(-1);
    const bool caption_follows = !below.empty() && count_numbers(below) == 0;

    if (size.size() == 3) {
        if (width == 3) return !headed && machines == 3 && jobs == rows.size() - next;
        return width == machines || width == 2 * machines;
    }
    if (size.size() == 6) return caption_follows && whole_number(size[2]) >= kLeastSeed;
    if (size.size() == 5) {
        return caption_follows || (width == jobs && width != 5) ||
               (whole_number(size[2]) >= kLeastSeed && std::max(jobs, machines) <= kMaxJobs);
    }
    if (size.size() != 2 || jobs < 0 || machines < 0) return false;
    if (width != 2) return rows.cells(row).size() == 2 || width != 3;  // Else the corner is empty.
    if (rows.size() == 2) return jobs > kMaxJobs || machines > kMaxMachines;  // Else a square.
    if (jobs != 2 && machines != 2) return !delimited && !headed;
    const bool spreadsheet = delimited && rows.delimiter() != '\t';
    if (layout != Layout::detect || !(spreadsheet || headed)) return true;
    rows.source().fail(size[0],
                       "the first row is ambiguous: give --layout table if it is a job, or "
                       "--layout job-rows if it holds the numbers of jobs and machines");
}

}  // namespace

bool could_be_size(const Cells& values) {
    return !values.empty() && looks_numeric(values[0]) &&
           (values.size() == 1 || looks_numeric(values[1]));
}

bool is_table(const Rows& rows, Layout layout) {
    if (layout == Layout::table) return true;
    if (layout == Layout::pairs || layout == Layout::due_dates_first) return false;
    for (int row = 0; row < std::min(rows.size(), kRowsInspected); ++row) {
        const Cells values = rows.values(row);
        if (count_of(values) > kLongestProse) return true;
        const bool delimited = rows.delimiter() != Rows::kBlanks;
        if (is_comment(rows, row) && (!delimited || values.size() <= 1)) continue;
        if (could_be_size(values)) {
            const bool is_title = delimited && is_table_header(rows.values(row + 1));
            return is_title || !is_size(rows, row, layout);
        }
        // Between blanks, a line of prose has such words too.
        const int excess = count_of(values) - count_of(rows.values(row + 1));
        if ((delimited || excess == 0 || excess == -1) && is_table_header(values) &&
            count_numbers(rows.values(row + 1)) > 0) {
            return true;
        }
    }
    return true;
}

}  // namespace flowisle
