// Values as bytes, for messages between ranks that run the same build.
#pragma once

#include <flowisle/framework/executor.hpp>
#include <flowisle/framework/trial_record.hpp>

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

/// Plain data, strings, vectors, maps and pairs are packed as they are. Any other type names its
/// members in an overload of this function, or in a member function fields().
template <class Value>
auto fields(Value& value) -> decltype(value.fields()) {
    return value.fields();
}

template <class First, class Second>
auto fields(std::pair<First, Second>& pair) {
    return std::tie(pair.first, pair.second);
}

inline auto fields(Solution& solution) { return std::tie(solution.sequence, solution.cost); }

inline auto fields(TaskResult& result) { return std::tie(result.solution, result.evaluations); }

inline auto fields(RescheduleRecord& r) {
    return std::tie(r.point, r.time, r.alpha, r.method, r.z, r.makespan, r.instability, r.seconds,
                    r.chosen, r.sequence);
}

inline auto fields(TrialRecord& r) {
    return std::tie(r.experiment, r.instance, r.problem, r.algorithm, r.replicate, r.seed,
                    r.sequence, r.objective, r.feasible, r.violation, r.lower_bound, r.optimal,
                    r.cut_short, r.interrupted, r.iterations, r.evaluations, r.seconds,
                    r.cpu_seconds, r.islands, r.rank, r.threads, r.cpus, r.host, r.simd,
                    r.trajectory, r.figures, r.island_trajectories, r.migrations, r.diversity,
                    r.ranks, r.migrants_sent, r.migrants_accepted, r.log_stride, r.reschedules);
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
        std::apply([&](const auto&... field) { (write(bytes, field), ...); },
                   fields(const_cast<Value&>(value)));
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
        std::apply([&](auto&... field) { (read(bytes, field), ...); }, fields(value));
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
