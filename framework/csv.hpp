// CSV that a spreadsheet reads as it was meant.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace flowisle {

class CsvWriter {
public:
    /// What a spreadsheet would take for a formula gets a leading apostrophe.
    CsvWriter& text(std::string_view text) {
        const std::size_t first = text.find_first_not_of(" \t\r\n");
        const bool formula =
            first != std::string::npos && text.find_first_of("=+-@'", first) == first;
        std::string field = formula ? "'" : "";
        for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
        // Some spreadsheets split at semicolons or tabs.
        return number(field.find_first_of(",;\t\"\r\n") == std::string::npos ? field
                                                                             : '"' + field + '"');
    }

    /// A field that stands as it is.
    CsvWriter& number(std::string_view digits) {
        if (std::exchange(in_row_, true)) out_ += ',';
        out_ += digits;
        return *this;
    }

    void end_row() {
        out_ += '\n';
        in_row_ = false;
    }

    /// What was written since the last call.
    std::string take() { return std::exchange(out_, {}); }

private:
    std::string out_;
    bool in_row_ = false;
};

}  // namespace flowisle
