#include <flowisle/analysis/table.hpp>

#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/csv.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace flowisle::analysis {
namespace {

using Row = std::vector<Cell>;

// For LaTeX.
constexpr std::size_t kRowsOnAPage = 36;
constexpr const char* kShrink = R"(\providecommand{\resizebox}[3]{#3}
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
)";

Row header_row(const Table& table) { return {table.header.begin(), table.header.end()}; }

std::vector<bool> numeric_columns(const Table& table) {
    std::vector<bool> numeric(table.header.size());
    for (const Row& row : table.rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (row[column].exact) numeric.at(column) = true;
        }
    }
    return numeric;
}

template <class Write>
std::string joined(const Row& row, std::string_view between, const Write& write) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
        if (column > 0) line += between;
        line += write(row[column], column);
    }
    return line;
}

Cell shown_as(std::string text, double value) {
    Cell cell(std::move(text));
    cell.exact = fmt::format("{}", value);
    return cell;
}

}  // namespace

Cell number(std::optional<double> value, std::optional<int> decimals) {
    if (value && std::isfinite(*value)) {
        return shown_as(decimals ? fixed(*value, *decimals) : rounded(*value), *value);
    }
    Cell dash("-");
    dash.exact = "";
    return dash;
}

Cell exact_number(double value) { return shown_as(fmt::format("{}", value), value); }

Cell p_value(std::optional<double> p) {
    return p && *p < 0.0001 ? shown_as("<0.0001", *p) : number(p, 4);
}

std::string table_text(const Table& table) {
    const std::vector<bool> numeric = numeric_columns(table);
    std::vector<int> widths(table.header.size());
    const auto measure = [&](const Row& row) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], width_of(well_formed(row[column].text)));
        }
    };
    measure(header_row(table));
    for (const Row& row : table.rows) measure(row);

    std::string out = table.caption.empty() ? "" : well_formed(table.caption) + '\n';
    const auto write = [&](const Row& row) {
        std::string line = joined(row, "  ", [&](const Cell& cell, std::size_t column) {
            const std::string text = well_formed(cell.text);
            const std::string padding(widths[column] - width_of(text), ' ');
            return numeric[column] ? padding + text : text + padding;
        });
        out += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    };
    write(header_row(table));
    for (const Row& row : table.rows) write(row);
    for (const std::string& note : table.notes) out += well_formed(note) + '\n';
    return out;
}

std::string table_csv(const Table& table) {
    CsvWriter csv;
    const auto write = [&](const Row& row) {
        for (const Cell& cell : row) cell.exact ? csv.number(*cell.exact) : csv.text(cell.text);
        csv.end_row();
    };
    write(header_row(table));
    for (const Row& row : table.rows) write(row);
    return csv.take();
}

std::string table_latex(const Table& table) {
    const auto field = [](const Cell& cell, std::size_t) {
        const bool negative = cell.exact && cell.exact->starts_with('-') && cell.text[0] == '-';
        const std::string text =
            negative ? "$-$" + latex_text(cell.text.substr(1)) : latex_text(cell.text);
        return cell.bold ? "\\textbf{" + text + '}' : text;
    };
    std::string head = kShrink + std::string("\\begin{tabular}{");
    for (const bool numeric : numeric_columns(table)) head += numeric ? 'r' : 'l';
    head += "}\n\\toprule\n" + joined(header_row(table), " & ", field) + " \\\\\n\\midrule\n";

    std::string out =
        "% Needs booktabs. With graphicx, a table wider than the text shrinks to fit.\n";
    std::size_t row = 0;
    do {
        out += "\\begin{table}\n\\centering\n\\caption{" + latex_text(table.caption) +
               (row > 0 ? " (continued)}\n" : "}\n") + head;
        for (const auto end = std::min(row + kRowsOnAPage, table.rows.size()); row < end; ++row) {
            out += joined(table.rows[row], " & ", field) + " \\\\\n";
        }
        out += "\\bottomrule\n\\end{tabular}}\n";
        for (const std::string& note : table.notes) {
            out += "\\par\\smallskip{\\footnotesize " + latex_text(note) + "\\par}\n";
        }
        out += "\\end{table}\n";
    } while (row < table.rows.size());
    return out;
}

std::string table_html(const Table& table) {
    const std::vector<bool> numeric = numeric_columns(table);
    const auto line = [&](const Row& row, std::string_view tag) {
        const auto field = [&](const Cell& cell, std::size_t column) {
            const std::string text = html_text(cell.text);
            return fmt::format("<{0}{1}>{2}</{0}>", tag, numeric[column] ? " class=\"n\"" : "",
                               cell.bold ? "<b>" + text + "</b>" : text);
        };
        return "<tr>" + joined(row, "", field) + "</tr>\n";
    };
    std::string out = "<p class=\"caption\">" + html_text(table.caption) + "</p>\n";
    out += "<div class=\"wide\"><table>\n<thead>" + line(header_row(table), "th");
    out += "</thead>\n<tbody>\n";
    for (const Row& row : table.rows) out += line(row, "td");
    out += "</tbody>\n</table></div>\n";
    for (const std::string& note : table.notes) {
        out += "<p class=\"note\">" + html_text(note) + "</p>\n";
    }
    return out;
}

}  // namespace flowisle::analysis
