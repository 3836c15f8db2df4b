#include <flowisle/analysis/page/page.hpp>

#include <flowisle/analysis/page/gnuplot.hpp>
#include <flowisle/analysis/text.hpp>
#include <flowisle/framework/cpus.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/framework/process.hpp>
#include <flowisle/framework/solution.hpp>
#include <flowisle/framework/team.hpp>
#include <flowisle/framework/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace flowisle::analysis {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestPage = 9'000'000;
constexpr std::size_t kMostRows = 150;
constexpr std::size_t kLongestFileName = 80;

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="flowisle">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h2 { margin-top: 3rem; border-bottom: 2px solid #0072b2 }
h3 { margin-top: 2rem }
a { color: #0072b2 }
nav a { margin-right: 1.2rem }
table { border-collapse: collapse; border-block: 2px solid; font-size: 14px }
th { border-bottom: 1px solid; vertical-align: bottom }
th, td { padding: .15rem .55rem; text-align: left }
tbody tr:nth-child(even) { background: #f4f6f8 }
.n { text-align: right; font-variant-numeric: tabular-nums }
td.n { white-space: nowrap }
.wide, pre { overflow-x: auto }
.caption { font-weight: 600; margin: 1.4rem 0 .4rem }
.note, figcaption { font-size: 13px; color: #444; margin: .3rem 0 }
.alert { border-left: 4px solid #d55e00; background: #fdf1e8; padding: .5rem .8rem }
figure { margin: 1.6rem 0; break-inside: avoid }
img { max-width: 100% }
details { margin: 1rem 0 }
summary { cursor: pointer; color: #0072b2 }
</style>
)";

// As an image, an SVG file shares no names with its neighbours and can run no script.
std::string data_address(std::string_view svg) {
    std::string out = "data:image/svg+xml,";
    for (const char letter : svg) {
        if (letter == '\n' || letter == '\t') {
            if (out.back() != ' ') out += ' ';
        } else if (std::string_view("%#&\"<>").find(letter) == std::string_view::npos) {
            out += letter;
        } else {
            out += fmt::format("%{:02X}", static_cast<int>(letter));
        }
    }
    return out;
}

std::string link(const std::string& file, std::string_view label) {
    return fmt::format(" <a href=\"{}\">{}</a>", file, label);
}

// The tables and figures of an earlier run must not pass for this one's. They are the files that
// its page links to, so whatever else the user keeps in the folder stays.
void remove_linked_files(const fs::path& index) {
    constexpr std::string_view kLink = "<a href=\"";
    std::ostringstream contents;
    contents << std::ifstream(index).rdbuf();
    const std::string html = contents.str();
    if (html.find(R"(name="generator" content="flowisle")") == std::string::npos) return;
    for (std::size_t at = 0; (at = html.find(kLink, at)) != std::string::npos;) {
        at += kLink.size();
        const fs::path file = html.substr(at, html.find('"', at) - at);
        std::error_code ignored;
        if (file.has_extension() && !file.has_parent_path()) {
            fs::remove(index.parent_path() / file, ignored);
        }
    }
}

}  // namespace

Page::Page(fs::path folder, std::string title)
    : folder_(std::move(folder)), title_(std::move(title)) {
    std::error_code error;
    fs::create_directories(folder_, error);
    if (error)
        throw InputError(fmt::format("cannot make {}: {}", folder_.string(), error.message()));
    remove_linked_files(index());
}

void Page::section(std::string_view heading) {
    contents_ += link(fmt::format("#section-{}", ++sections_), html_text(heading));
    body_ += fmt::format("<h2 id=\"section-{}\">{}</h2>\n", sections_, html_text(heading));
}

void Page::subsection(std::string_view heading) {
    body_ += "<h3>" + html_text(heading) + "</h3>\n";
}

void Page::paragraph(std::string_view text) { body_ += "<p>" + html_text(text) + "</p>\n"; }

void Page::alert(std::string_view text) {
    body_ += "<p class=\"alert\">" + html_text(text) + "</p>\n";
}

void Page::listing(std::string_view summary, std::string_view lines) {
    body_ += "<details><summary>" + html_text(summary) + "</summary><pre>";
    for (std::size_t from = 0; from < lines.size();) {
        const std::size_t to = std::min(lines.find('\n', from), lines.size());
        body_ += html_text(lines.substr(from, to - from)) + '\n';
        from = to + 1;
    }
    body_ += "</pre></details>\n";
}

void Page::table(std::string_view name, const Table& table, std::string_view summary) {
    const std::string stem = claim(name);
    write(stem + ".csv", table_csv(table));
    write(stem + ".tex", table_latex(table));
    Table shown = table;
    if (shown.rows.size() > kMostRows) {
        shown.rows.resize(kMostRows);
        shown.notes.push_back(fmt::format("The first {} of {} rows; the files have them all.",
                                          kMostRows, table.rows.size()));
    }
    if (!summary.empty()) body_ += "<details><summary>" + html_text(summary) + "</summary>\n";
    body_ += table_html(shown) + "<p class=\"note\">" + link(stem + ".csv", "CSV") +
             link(stem + ".tex", "LaTeX") + "</p>\n";
    if (!summary.empty()) body_ += "</details>\n";
}

void Page::figure(std::string_view name, const Chart& chart) {
    const Chart ready = settled(chart);
    if (ready.series.empty()) return;
    const std::string stem = claim(name);
    write(stem + ".gp", gnuplot_script(ready, stem));
    write(stem + ".dat", gnuplot_data(ready));
    // A run that was cut short leaves pictures that no page links to.
    fs::remove(folder_ / (stem + ".svg"));
    fs::remove(folder_ / (stem + ".pdf"));
    figures_.push_back({stem, chart.caption, body_.size()});
}

std::vector<std::string> Page::draw_figures() const {
    std::vector<Exit> exits(figures_.size());
    run_tasks(count_of(figures_), std::min(count_of(allowed_cpus()), 4), [&](int k, int) {
        // -d leaves out the user's own settings.
        exits[k] =
            run_process({.words = {"gnuplot", "-d", figures_[k].name + ".gp"}, .folder = folder_});
    });
    std::vector<std::string> warnings;
    for (std::size_t k = 0; k < exits.size(); ++k) {
        const std::string& name = figures_[k].name;
        if (exits[k].status == 127)
            return {"gnuplot was not found, so the figures come as scripts and data only"};
        fs::remove(folder_ / (name + ".log"));
        if (exits[k].status == 0) continue;
        write(name + ".log", exits[k].output + exits[k].errors + '\n');
        warnings.push_back(fmt::format("gnuplot failed on {0}.gp; {0}.log says why", name));
    }
    return warnings;
}

std::vector<std::string> Page::finish() {
    std::vector<std::string> warnings = draw_figures();
    std::string html =
        fmt::format("{0}<title>{1}</title>\n</head>\n<body>\n<h1>{1}</h1>\n<nav>{2}</nav>\n", kHead,
                    html_text(title_), contents_);
    for (const std::string& warning : warnings)
        html += "<p class=\"alert\">" + html_text(warning) + ".</p>\n";
    std::size_t room = kLargestPage - std::min(kLargestPage, html.size() + body_.size());
    std::size_t written = 0;
    for (const Figure& figure : figures_) {
        html += body_.substr(written, figure.place - written) + figure_html(figure, room);
        written = figure.place;
    }
    write("index.html", html + body_.substr(written) + "</body>\n</html>\n");
    return warnings;
}

std::string Page::claim(std::string_view name) {
    std::string stem;
    for (const char letter : lower_case(name)) {
        if (is_digit(letter) || (letter >= 'a' && letter <= 'z')) {
            stem += letter;
        } else if (!stem.empty() && stem.back() != '-') {
            stem += '-';
        }
    }
    if (stem.size() > kLongestFileName)
        stem.erase(kLongestFileName / 2, stem.size() - kLongestFileName);
    if (stem.ends_with('-')) stem.pop_back();
    if (stem.empty()) stem = "unnamed";
    std::string unique = stem;
    for (int copy = 2; !names_.insert(unique).second; ++copy)
        unique = fmt::format("{}-{}", stem, copy);
    return unique;
}

void Page::write(const std::string& file, std::string_view text) const {
    write_text(folder_ / file, text);
}

std::string Page::figure_html(const Figure& figure, std::size_t& room) const {
    const auto bytes_of = [&](const char* ending) {
        std::error_code error;
        const auto bytes = fs::file_size(folder_ / (figure.name + ending), error);
        return error ? 0 : bytes;
    };
    std::string image;
    std::string caption = html_text(figure.caption);
    if (const auto bytes = bytes_of(".svg"); bytes > 0) {
        // No one figure may crowd out those after it.
        if (bytes < room / 4) {
            image = fmt::format("<img alt=\"{}\" src=\"{}\">", figure.name,
                                data_address(read_text(folder_ / (figure.name + ".svg"))));
            room -= std::min(room, image.size());
        } else {
            caption += " It is too large for this page:";
        }
        caption += link(figure.name + ".svg", "SVG");
    }
    if (bytes_of(".pdf") > 0) caption += link(figure.name + ".pdf", "PDF");
    return fmt::format("<figure>{}<figcaption>{}{}{}</figcaption></figure>\n", image, caption,
                       link(figure.name + ".gp", "script"), link(figure.name + ".dat", "data"));
}

}  // namespace flowisle::analysis
