// Values as bytes, for messages between ranks that run the same build.
#pragma once

#include <flowisle/framework/executor.hpp>
#include <flowisle/framework/schema.hpp>

#include <cstring>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace flowisle {

using Bytes = std::string;

/// Plain data, strings, vectors and maps are packed as they are. This calls visit(member) for the
/// members of any other type, which lists them in the schema or in a member function fields().
template <class Value>
void each_field(Value& value, const auto& visit) {
    const auto each = [&](auto&... field) { (visit(field), ...); };
    if constexpr (requires { value.fields(); }) {
        std::apply(each, value.fields());
    } else if constexpr (requires { value.first; }) {
        each(value.first, value.second);
    } else if constexpr (std::is_same_v<Value, Solution>) {
        each(value.sequence, value.cost);
    } else if constexpr (std::is_same_v<Value, TaskResult>) {
        each(value.solution, value.evaluations);
    } else {
        schema::members<Value>([&](auto member) { visit(value.*member); });
    }
}

namespace packing {

template <class Value>
concept Plain = std::is_trivially_copyable_v<Value>;

template <class Value>
concept Map = requires { typename Value::mapped_type; };

template <class Value>
concept List = requires(Value list) { list.resize(0); };

template <class Value>
void write(Bytes& bytes, const Value& value) {
    if constexpr (Plain<Value>) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (Map<Value>) {
        using Entry = std::pair<typename Value::key_type, typename Value::mapped_type>;
        write(bytes, std::vector<Entry>(value.begin(), value.end()));
    } else if constexpr (List<Value>) {
        write(bytes, value.size());
        if constexpr (Plain<typename Value::value_type>) {
            bytes.append(reinterpret_cast<const char*>(value.data()),
                         value.size() * sizeof value[0]);
        } else {
            for (const auto& item : value) write(bytes, item);
        }
    } else {
        // One list of fields serves both directions; nothing is written through it here.
        each_field(const_cast<Value&>(value), [&](const auto& field) { write(bytes, field); });
    }
}

inline void take(std::string_view& bytes, void* into, std::size_t size) {
    if (size > bytes.size()) throw std::logic_error("a message between ranks is too short");
    if (size > 0) std::memcpy(into, bytes.data(), size);
    bytes.remove_prefix(size);
}

template <class Value>
void read(std::string_view& bytes, Value& value) {
    if constexpr (Plain<Value>) {
        take(bytes, &value, sizeof value);
    } else if constexpr (Map<Value>) {
        std::vector<std::pair<typename Value::key_type, typename Value::mapped_type>> entries;
        read(bytes, entries);
        value = Value(entries.begin(), entries.end());
    } else if constexpr (List<Value>) {
        std::size_t size = 0;
        read(bytes, size);
        value.resize(size);
        if constexpr (Plain<typename Value::value_type>) {
            take(bytes, value.data(), size * sizeof value[0]);
        } else {
            for (auto& item : value) read(bytes, item);
        }
    } else {
        each_field(value, [&](auto& field) { read(bytes, field); });
    }
}

}  // namespace packing

template <class Value>
Bytes pack(const Value& value) {
    Bytes bytes;
    packing::write(bytes, value);
    return bytes;
}

template <class Value>
Value unpack(std::string_view bytes) {
    Value value{};
    packing::read(bytes, value);
    return value;
}

}  // namespace flowisle
