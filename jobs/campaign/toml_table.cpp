#include <flowisle/jobs/campaign/toml_table.hpp>

#include <flowisle/framework/error.hpp>
#include <flowisle/framework/numbers.hpp>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace flowisle {

struct TomlTable::Node {
    std::string file;
    std::shared_ptr<const toml::table> document;
    const toml::table* table;
};

namespace {

std::optional<std::string> scalar_text(const toml::node& node) {
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
    if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
    if (const auto* real = node.as_floating_point()) {
        // 1e6 is a fine count of iterations, and the same budget as 1000000.
        const double value = real->get();
        const bool whole = std::abs(value) < 1e18 && value == std::floor(value);
        return whole ? fmt::format("{:.0f}", value) : fmt::format("{}", value);
    }
    return std::nullopt;
}

std::optional<std::string> item_text(const toml::node& node) {
    const toml::array* parts = node.as_array();
    if (parts == nullptr) return scalar_text(node);
    std::string joined;
    for (const toml::node& part : *parts) {
        if (!part.is_string()) return std::nullopt;
        joined += (joined.empty() ? "" : "+") + part.as_string()->get();
    }
    return joined;
}

// The parser recurses on the parts of a dotted key, and no limit of its own stops it.
void check_depth(const std::string& text, const std::string& file) {
    constexpr int kMostDots = 200;
    long long line = 1;
    int dots = 0;
    for (const char letter : text) {
        if (letter == '\n') ++line;
        if (letter == '\n' || letter == ',' || letter == '=') dots = 0;
        if (letter == '.' && ++dots > kMostDots) throw InputError(file, line, "too many dots");
    }
}

}  // namespace

TomlTable TomlTable::parse(const std::string& text, const std::string& file) {
    check_depth(text, file);
    try {
        const auto document = std::make_shared<const toml::table>(toml::parse(text));
        return TomlTable(std::make_shared<const Node>(Node{file, document, document.get()}));
    } catch (const toml::parse_error& error) {
        throw InputError(file, error.source().begin.line, error.description());
    }
}

bool TomlTable::has(const std::string& key) const { return node_->table->contains(key); }

void TomlTable::allow_only(const std::vector<std::string>& keys) const {
    for (const auto& [name, value] : *node_->table) {
        const std::string key(name.str());
        if (std::ranges::count(keys, key) == 0) {
            fail(key, unknown_name("key", key, keys).what());
        }
    }
}

std::string TomlTable::text(const std::string& key, const std::string& default_value) const {
    if (!has(key)) return default_value;
    if (!node_->table->get(key)->is_string()) fail(key, key + " must be text in quotes");
    return scalar(key);
}

std::int64_t TomlTable::integer(const std::string& key, std::int64_t default_value,
                                std::int64_t low, std::int64_t high) const {
    if (!has(key)) return default_value;
    const std::string digits = scalar(key);
    std::int64_t value = 0;
    blame(key, [&] { value = parse_integer(key, digits, low, high); });
    return value;
}

std::string TomlTable::scalar(const std::string& key) const {
    const auto text = scalar_text(*node_->table->get(key));
    if (!text) fail(key, key + " must be one number, text in quotes, true or false");
    if (text->find('\0') != std::string::npos) fail(key, key + " holds a null character");
    return *text;
}

std::vector<std::string> TomlTable::list(const std::string& key) const {
    if (!has(key)) return {};
    const toml::array* array = node_->table->get(key)->as_array();
    if (array == nullptr) return {scalar(key)};
    std::vector<std::string> items;
    for (const toml::node& node : *array) {
        const auto item = item_text(node);
        if (!item || item->find('\0') != std::string::npos) {
            fail(key, key + " must be a list of numbers or of texts in quotes");
        }
        items.push_back(*item);
    }
    return items;
}

std::vector<TomlTable> TomlTable::tables(const std::string& key) const {
    std::vector<TomlTable> tables;
    const auto add = [&](const toml::node& node) {
        if (!node.is_table()) fail(key, fmt::format("{0} must be a table, under [{0}]", key));
        const Node inner{node_->file, node_->document, node.as_table()};
        tables.push_back(TomlTable(std::make_shared<const Node>(inner)));
    };
    if (!has(key)) return tables;
    const toml::node& node = *node_->table->get(key);
    if (const toml::array* array = node.as_array()) {
        for (const toml::node& item : *array) add(item);
    } else {
        add(node);
    }
    return tables;
}

void TomlTable::fail(const std::string& key, const std::string& cause) const {
    const toml::node* node = has(key) ? node_->table->get(key) : node_->table;
    throw InputError(node_->file, std::max(1U, node->source().begin.line), cause);
}

void TomlTable::blame(const std::string& key, const std::function<void()>& work) const {
    try {
        work();
    } catch (const InputError& error) {
        fail(key, error.what());
    }
}

}  // namespace flowisle
