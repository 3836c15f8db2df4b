#include <flowisle/problems/files/sheet.hpp>

#include <flowisle/problems/files/headings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace flowisle {
namespace {

constexpr int kRowsSearched = 40;
/// More than the longest header, which is one of setups.
constexpr std::size_t kBytesSearched = 3'000'000;
constexpr int kHeadingsSearched = 40;
/// Room for the columns, or the rows, that hold names and dates.
constexpr int kSpare = 16;

Cells filled(Cells cells) {
    std::erase_if(cells, [](std::string_view cell) { return cell.empty(); });
    return cells;
}

bool is_comment(const Cells& values) { return values.size() == 1 && values[0].starts_with("# "); }

int indent_of(const Cells& cells) {
    const auto first = std::ranges::find_if(cells, [](auto c) { return !c.empty(); });
    return static_cast<int>(first - cells.begin());
}

/// Headings may be numbers if no header stands above, and the corner is a word such as "job" or is
/// empty before a numbering.
bool could_be_header(const Rows& rows, int row, bool below_header) {
    const Cells cells = rows.cells(row);
    const Cells values = filled(cells);
    if (count_numbers(values) == 0) return !values.empty();
    if (below_header) return false;
    const Heading corner = heading_of(values[0]);
    if (corner == Heading::job || corner == Heading::machine) return true;
    if (row + 1 == rows.size()) return false;
    const int gap = indent_of(cells) - indent_of(rows.cells(row + 1));
    const auto numbers = std::span(values).first(count_numbers(values));
    return gap > 0 && is_numbering(numbers);
}

struct Start {
    std::optional<int> header;
    int body = 0;
};

/// The first row with the most numbers is surely data. The header is the likeliest row above it,
/// and of equally likely ones the first, so that a spoilt row of data is never taken for it.
Start find_start(const Rows& rows) {
    std::vector<int> candidates;
    std::optional<int> first_numbers;
    int most = 0;
    int fullest = 0;
    bool below_header = false;
    std::size_t bytes = 0;
    for (int row = 0; row < std::min(rows.size(), kRowsSearched) && bytes < kBytesSearched; ++row) {
        bytes += rows.text(row).size();
        if (could_be_header(rows, row, below_header)) {
            below_header = below_header || is_table_header(filled(rows.cells(row)));
            candidates.push_back(row);
            continue;
        }
        const int numbers = count_numbers(rows.cells(row));
        const bool comment = rows.delimiter() == Rows::kBlanks && rows.text(row).starts_with("# ");
        if (numbers > 0 && !first_numbers && !comment) first_numbers = row;
        if (numbers > most && first_numbers) std::tie(most, fullest) = std::pair(numbers, row);
    }
    if (!first_numbers) {
        const Source& source = rows.source();
        source.fail(rows.size() > count_of(candidates) ? rows.text(0) : source.end(),
                    "found no times that are numbers; this is no instance, or it is truncated");
    }
    Start start{.body = *first_numbers};
    int best = 0;
    for (const int row : candidates) {
        const Cells values = filled(rows.cells(row));
        if (row > fullest || (values.size() == 1 && most > 1)) continue;
        int score = values.size() > 1 ? 3 : 2;
        if (count_numbers(values) == 0 && is_table_header(values)) score = 4;
        if (count_of(values) < most) score = 1;
        if (score > best) std::tie(best, start) = std::pair(score, Start{row, row + 1});
    }
    return start;
}

/// Lines the headings up with a row of data where the file's writer did not.
Cells aligned(Cells header, const Cells& first_row, char delimiter) {
    if (delimiter == Rows::kBlanks && header.size() == first_row.size() + 1 && header[0] == "#") {
        header.erase(header.begin());  // NumPy writes the header as a comment.
    }
    // R writes no corner, and between blanks an empty one cannot be seen.
    const bool labelled = !first_row.empty() && !first_row[0].empty() &&
                          (!looks_numeric(first_row[0]) || first_row[0] == "1");
    if (header.size() + 1 == first_row.size() && labelled && !header[0].empty() &&
        (heading_of(header[0]) == Heading::numbered_machine || delimiter == Rows::kBlanks)) {
        header.insert(header.begin(), header[0].substr(0, 0));
    }
    return header;
}

/// Refuses a table that is too large whichever way it lies, before any of it is kept.
void check_extent(const Rows& rows, int body, const Sheet& sheet) {
    const int length = rows.size() - body;
    const auto setups = std::ranges::count_if(
        sheet.columns, [](auto& column) { return setup_heading(column.heading).has_value(); });
    const std::int64_t width = count_of(sheet.columns) - setups;
    if (std::max<std::int64_t>(length, width) > kMaxJobs + kSpare ||
        std::min<std::int64_t>(length, width) > kMaxMachines + kSpare) {
        rows.source().fail(rows.text(body),
                           fmt::format("a table of {} rows and {} columns is past the limit of {} "
                                       "jobs and {} machines",
                                       length, width, kMaxJobs, kMaxMachines));
    }
    if (setups * length > kMaxSetupTimes) {
        rows.source().fail(rows.text(body),
                           fmt::format("the setup table is too large for memory: its {} times are "
                                       "past the limit of {}",
                                       setups * length, kMaxSetupTimes));
    }
}

}  // namespace

Cells Sheet::row(int index) const {
    Cells cells;
    for (const Column& column : columns) cells.push_back(column.cells[index]);
    return cells;
}

Cells Sheet::headings() const {
    Cells cells;
    for (const Column& column : columns) cells.push_back(column.heading);
    return cells;
}

Sheet find_sheet(const Rows& rows) {
    auto [header_row, body] = find_start(rows);
    while (is_comment(filled(rows.cells(body)))) ++body;
    Cells first_row = rows.cells(body);
    Cells header;
    if (header_row) header = aligned(rows.cells(*header_row), first_row, rows.delimiter());
    const std::size_t width = std::max(header.size(), first_row.size());
    header.resize(width, rows.text(header_row.value_or(body)).substr(0, 0));
    first_row.resize(width);

    Sheet sheet{.has_header = header_row.has_value()};
    std::vector<bool> used(width);
    for (std::size_t k = 0; k < width; ++k) {
        used[k] = !header[k].empty() || !first_row[k].empty();
        if (used[k]) sheet.columns.push_back({header[k], {}});
    }
    check_extent(rows, body, sheet);
    for (Column& column : sheet.columns) column.cells.reserve(rows.size() - body);

    for (int row = body; row < rows.size(); ++row) {
        Cells cells = rows.cells(row);
        if (cells.empty() || is_comment(cells)) continue;
        cells.resize(std::max(width, cells.size()), rows.text(row).substr(rows.text(row).size()));
        auto column = sheet.columns.begin();
        for (std::size_t k = 0; k < cells.size(); ++k) {
            if (k < width && used[k]) {
                (column++)->cells.push_back(cells[k]);
            } else if (!cells[k].empty()) {
                rows.source().fail(
                    cells[k], fmt::format("{} stands in column {}, {}", excerpt(cells[k]), k + 1,
                                          header_row ? "which has no heading"
                                                     : "where the first row's cell is empty"));
            }
        }
    }
    return sheet;
}

Sheet transposed(const Sheet& sheet, bool has_labels) {
    const auto column_of = [&](Cells cells) {
        if (!has_labels) return Column{cells[0].substr(0, 0), cells};
        return Column{cells[0], {cells.begin() + 1, cells.end()}};
    };
    Sheet turned{.has_header = has_labels};
    if (sheet.has_header) {
        turned.columns.push_back(column_of(sheet.headings()));
        turned.columns[0].heading = turned.columns[0].heading.substr(0, 0);
    }
    for (int row = 0; row < sheet.rows(); ++row)
        turned.columns.push_back(column_of(sheet.row(row)));
    return turned;
}

bool is_table_header(const Cells& values) {
    // "jobs machines" is the caption of a size, and no header.
    if (values.size() < 2 || heading_of(values[1]) == Heading::machine) return false;
    const auto first = std::span(values).first(std::min(count_of(values), kHeadingsSearched));
    return heading_of(values[0]) == Heading::job ||
           std::ranges::any_of(first, [](std::string_view value) {
               const Heading heading = heading_of(value);
               return heading == Heading::numbered_machine || heading == Heading::numbered_job ||
                      heading == Heading::due || heading == Heading::release;
           });
}

bool is_numbering(std::span<const std::string_view> cells) {
    if (cells.empty()) return false;
    std::int64_t expected = whole_number(cells[0]) == 0 ? 0 : 1;
    return std::ranges::all_of(
        cells, [&](std::string_view cell) { return whole_number(cell) == expected++; });
}

}  // namespace flowisle
