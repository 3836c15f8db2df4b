// A table, written as plain text, CSV, LaTeX or HTML.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace flowisle::analysis {

struct Cell {
    std::string text;
    /// What CSV holds instead of the rounded text, if the cell is a number. It may be empty.
    std::optional<std::string> exact{};
    bool bold = false;

    Cell(std::string words) : text(std::move(words)) {}
    Cell(const char* words) : text(words) {}
};

/// Shown with so many decimals, or else with three significant digits. No value shows as a dash.
Cell number(std::optional<double> value, std::optional<int> decimals = std::nullopt);

/// A count, or an objective with all its decimals.
Cell exact_number(double value);

/// Four decimals, or "<0.0001".
Cell p_value(std::optional<double> p);

struct Table {
    std::string caption;
    std::vector<std::string> header;
    /// Each as long as the header. A column with a number in it is set flush right.
    std::vector<std::vector<Cell>> rows{};
    std::vector<std::string> notes{};
};

/// The caption, the aligned columns and the notes, for a terminal.
std::string table_text(const Table& table);

/// The header and the rows alone, with numbers unrounded.
std::string table_csv(const Table& table);

/// A `table` environment, or one for each page of a long table. It needs the booktabs package.
std::string table_latex(const Table& table);

/// A `table` element and a paragraph for each note.
std::string table_html(const Table& table);

}  // namespace flowisle::analysis
