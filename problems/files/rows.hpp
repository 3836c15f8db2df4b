// A text as rows of cells, whatever separates them.
#pragma once

#include <flowisle/problems/files/times.hpp>

#include <span>
#include <vector>

namespace flowisle {

/// Each is a part of the source, without the blanks and quotes around it.
using Cells = std::vector<std::string_view>;

/// Finds the delimiter (comma, semicolon, tab, bar, or else runs of blanks) and the rows that are
/// not empty. A row is split only when asked for, so a large file costs little more than its text.
class Rows {
public:
    static constexpr char kBlanks = ' ';

    explicit Rows(const Source& source);

    const Source& source() const { return source_; }
    char delimiter() const { return delimiter_; }
    /// What the numbers prove, or else what goes with the delimiter.
    DecimalMark decimal_mark(std::span<const std::string_view> numbers) const;

    int size() const { return count_of(rows_); }
    std::string_view text(int row) const { return rows_[row]; }

    /// The cells of a row, up to the last that is not empty.
    Cells cells(int row) const;
    /// Those that are not empty, with tabs taken for blanks. None for a row past the end.
    Cells values(int row) const;

private:
    Source source_;
    char delimiter_;
    std::vector<std::string_view> rows_;
};

int count_numbers(const Cells& cells);

/// A cell as a name: on one line, with doubled quotes made single, and without the apostrophe that
/// keeps a spreadsheet from taking it for a formula.
std::string cell_name(std::string_view cell);

}  // namespace flowisle
