// The little of HDF5 that results need: attributes of the root, and columns that grow.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace flowisle::hdf5 {

/// A call of the library failed. The message is the innermost cause that it gave.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& cause, bool bad_bytes = true)
        : std::runtime_error(cause), bad_bytes_(bad_bytes) {}

    /// False for what says nothing of the file's contents: an error of the system, a lock, a lack
    /// of memory, a filter that this library does not have.
    bool bad_bytes() const { return bad_bytes_; }

private:
    bool bad_bytes_;
};

/// The version of the library in use.
std::string library();

/// Owns an identifier of any kind.
class Handle {
public:
    /// Throws an Error if `id` tells of a failure.
    explicit Handle(std::int64_t id);
    Handle(Handle&& other) noexcept;
    Handle& operator=(Handle&&) = delete;
    ~Handle();

    operator std::int64_t() const { return id_; }

    /// Unlike the destructor, tells whether the last data could be written.
    void close();

private:
    std::int64_t id_;
};

/// Stored as the enumeration that h5py reads as bool.
enum class Flag : std::int8_t { no, yes };

using Values = std::variant<std::vector<std::int32_t>, std::vector<std::int64_t>,
                            std::vector<double>, std::vector<Flag>, std::vector<std::string>>;

struct Rows {
    std::int64_t first = 0;
    std::int64_t count = 0;
};

/// The width of a text column whose rows may have any length.
inline constexpr std::size_t kAnyWidth = 0;

/// Takes no file locks, which fail on some cluster file systems. One thread uses a file at a time.
class File {
public:
    static File create(const std::filesystem::path& path);
    static File open(const std::filesystem::path& path);

    void set_attribute(const std::string& name, int value);
    void set_attribute(const std::string& name, const std::string& value);
    int integer_attribute(const std::string& name) const;
    std::string text_attribute(const std::string& name) const;

    /// Makes the column and its groups on first use. Text is UTF-8, padded to `width` bytes.
    void append(const std::string& column, const Values& values, std::size_t width = kAnyWidth);

    std::int64_t length(const std::string& column) const;
    /// The bytes that one row takes.
    std::size_t width(const std::string& column) const;
    /// Converts to the type that `values` holds.
    void read(const std::string& column, Rows rows, Values& values) const;

    void close();

private:
    explicit File(Handle file) : file_(std::move(file)) {}

    Handle file_;
    std::map<std::string, Handle> growing_;
};

}  // namespace flowisle::hdf5
