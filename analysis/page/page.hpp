// One self-contained HTML page, with its tables and figures also as files beside it.
#pragma once

#include <flowisle/analysis/page/chart.hpp>
#include <flowisle/analysis/table.hpp>

#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle::analysis {

/// Every text is plain text. A `name` becomes a file name, safe and unique, whatever it holds.
class Page {
public:
    /// Makes the folder, and clears it of the files of an earlier page. Throws an InputError if it
    /// cannot.
    Page(std::filesystem::path folder, std::string title);

    /// A heading, with a link to it at the top of the page.
    void section(std::string_view heading);
    void subsection(std::string_view heading);
    void paragraph(std::string_view text);
    /// Something that the reader must not miss.
    void alert(std::string_view text);
    /// Lines kept as they are, folded away under a summary.
    void listing(std::string_view summary, std::string_view lines);

    /// Writes NAME.csv and NAME.tex. The page shows only the first rows of a very long table, and
    /// folds away one that has a summary.
    void table(std::string_view name, const Table& table, std::string_view summary = "");

    /// Writes NAME.gp and NAME.dat. A chart with nothing to draw is passed over.
    void figure(std::string_view name, const Chart& chart);

    /// Draws each figure as NAME.svg and NAME.pdf, and writes index.html. Figures that would take
    /// the page past 9 MB are only linked. Returns warnings about figures that could not be drawn.
    std::vector<std::string> finish();

    std::filesystem::path index() const { return folder_ / "index.html"; }

private:
    struct Figure {
        std::string name;
        std::string caption;
        /// Where in body_ it goes.
        std::size_t place;
    };

    std::string claim(std::string_view name);
    void write(const std::string& file, std::string_view text) const;
    std::vector<std::string> draw_figures() const;
    std::string figure_html(const Figure& figure, std::size_t& room) const;

    std::filesystem::path folder_;
    std::string title_;
    std::string contents_;
    std::string body_;
    int sections_ = 0;
    std::set<std::string> names_;
    std::vector<Figure> figures_;
};

}  // namespace flowisle::analysis
