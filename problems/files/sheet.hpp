// Finds the table in a spreadsheet's export, among titles, empty rows and empty columns.
#pragma once

#include <flowisle/problems/files/rows.hpp>

namespace flowisle {

struct Column {
    /// Empty if it has none.
    std::string_view heading;
    /// A cell that its row lacks is empty, and stands at the end of the row.
    Cells cells;
};

/// Has at least one column, and all are equally long.
struct Sheet {
    std::vector<Column> columns;
    bool has_header = false;

    int rows() const { return count_of(columns[0].cells); }
    Cells row(int index) const;
    Cells headings() const;
};

/// Throws an InputError if there is no table, or one that is ragged or past the limits.
Sheet find_sheet(const Rows& rows);

/// The first column becomes the header, and the header the first column.
Sheet transposed(const Sheet& sheet, bool has_labels);

/// Whether a row is a header with words that only a table has, such as "job" or "M2".
bool is_table_header(const Cells& values);

/// Whether they read 1, 2, 3, ... or 0, 1, 2, ...
bool is_numbering(std::span<const std::string_view> cells);

}  // namespace flowisle
