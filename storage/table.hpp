// Rows of a record, written and read as the columns that its schema lists.
#pragma once

#include <flowisle/framework/lists.hpp>
#include <flowisle/framework/schema.hpp>
#include <flowisle/storage/hdf5.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace flowisle::schema {

/// The least width of text columns, by path.
using TextWidths = std::map<std::string, std::size_t>;

/// A field as a column holds it.
template <class Field>
const Field& stored(const Field& field) {
    return field;  // NOLINT(bugprone-return-const-ref-from-parameter): the row outlives it.
}
inline hdf5::Flag stored(bool flag) { return flag ? hdf5::Flag::yes : hdf5::Flag::no; }
inline std::int64_t stored(std::uint64_t seed) { return static_cast<std::int64_t>(seed); }
inline double stored(const std::optional<double>& value) {
    return value.value_or(std::numeric_limits<double>::quiet_NaN());
}

template <class Field, class Value>
void restore(Field& field, Value& value) {
    field = static_cast<Field>(std::move(value));
}
inline void restore(std::optional<double>& field, double value) {
    if (!std::isnan(value)) field = value;
}

template <class Field>
using Stored = std::remove_cvref_t<decltype(stored(std::declval<Field>()))>;

template <class Value>
std::vector<Value> read_column(const hdf5::File& file, const std::string& path, hdf5::Rows rows) {
    hdf5::Values values = std::vector<Value>();
    file.read(path, rows, values);
    return std::get<std::vector<Value>>(std::move(values));
}

template <class Row>
std::vector<const Row*> pointers_to(const std::vector<Row>& rows) {
    return mapped(rows, [](const Row& row) { return &row; });
}

/// With `widths`, text has a fixed width, which is many times faster and smaller in a long table.
template <class Row>
void append_rows(hdf5::File& file, const std::string& group, const std::vector<const Row*>& rows,
                 const TextWidths* widths = nullptr) {
    columns(Of<Row>{}, [&]<class Field>(const char* name, Field Row::* member) {
        const std::string path = group + "/" + name;
        auto values =
            mapped(rows, [&](const Row* row) -> Stored<Field> { return stored(row->*member); });
        std::size_t width = hdf5::kAnyWidth;
        if constexpr (std::is_same_v<Field, std::string>) {
            if (widths != nullptr) {
                width = widths->contains(path) ? widths->at(path) : 1;
                for (const std::string& text : values) width = std::max(width, text.size());
            }
        }
        file.append(path, std::move(values), width);
    });
}

template <class Row>
std::vector<Row> read_rows(const hdf5::File& file, const std::string& group, hdf5::Rows range) {
    std::vector<Row> rows;
    columns(Of<Row>{}, [&]<class Field>(const char* name, Field Row::* member) {
        auto values = read_column<Stored<Field>>(file, group + "/" + name, range);
        rows.resize(values.size());
        for (std::size_t row = 0; row < rows.size(); ++row) restore(rows[row].*member, values[row]);
    });
    return rows;
}

}  // namespace flowisle::schema
