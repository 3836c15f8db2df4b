#include <flowisle/storage/hdf5.hpp>

#include <flowisle/framework/lists.hpp>

#include <hdf5.h>

#include <algorithm>
#include <cstring>
#include <mutex>
#include <string_view>
#include <utility>

namespace flowisle::hdf5 {
namespace {

constexpr hsize_t kChunkRows = 4096;

// Few builds of the library are safe for threads, and two campaigns may run in one process.
std::recursive_mutex library_mutex;
using Lock = std::lock_guard<std::recursive_mutex>;

Error last_error() {
    struct Stack {
        std::string cause;
        bool bad_bytes = true;
    } stack;
    const auto visit = [](unsigned /*depth*/, const H5E_error2_t* error, void* data) -> herr_t {
        auto& [cause, bad_bytes] = *static_cast<Stack*>(data);
        const std::string text = error->desc == nullptr ? "" : error->desc;
        if (!bad_bytes || error->maj_num == H5E_PLUGIN) return 0;
        // The system's own words, such as "No space left on device", are wrapped in many others.
        constexpr std::string_view kMark = "error message = '";
        if (const std::size_t mark = text.find(kMark); mark != std::string::npos) {
            const std::size_t start = mark + kMark.size();
            cause = text.substr(start, text.find('\'', start) - start);
            if (text.starts_with("unable to lock"))
                cause = "HDF5_USE_FILE_LOCKING asks for a lock, which failed: " + cause;
            bad_bytes = false;
        } else if (text.starts_with("required filter") || error->min_num == H5E_NOFILTER ||
                   error->min_num == H5E_NOSPACE) {
            cause = text;
            bad_bytes = false;
        } else if (cause.empty()) {
            cause = text;
        }
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, visit, &stack);
    return Error(stack.cause.empty() ? "HDF5 gave no cause" : stack.cause, stack.bad_bytes);
}

template <class Status>
Status check(Status status) {
    if (status < 0) throw last_error();
    return status;
}

Handle file_access() {
    // After a write has failed, the library's clean-up at exit would crash on the half-closed file.
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
    check(H5Pset_file_locking(access, false, true));
#endif
    return access;
}

Handle text_type(std::size_t width) {
    Handle type(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(type, width == kAnyWidth ? H5T_VARIABLE : width));
    check(H5Tset_cset(type, H5T_CSET_UTF8));
    if (width != kAnyWidth) check(H5Tset_strpad(type, H5T_STR_NULLPAD));
    return type;
}

Handle type_of(std::int32_t) { return Handle(H5Tcopy(H5T_NATIVE_INT32)); }
Handle type_of(std::int64_t) { return Handle(H5Tcopy(H5T_NATIVE_INT64)); }
Handle type_of(double) { return Handle(H5Tcopy(H5T_NATIVE_DOUBLE)); }
Handle type_of(Flag) {
    Handle type(H5Tenum_create(H5T_NATIVE_INT8));
    for (const Flag flag : {Flag::no, Flag::yes}) {
        check(H5Tenum_insert(type, flag == Flag::yes ? "TRUE" : "FALSE", &flag));
    }
    return type;
}

Handle make_column(hid_t file, const std::string& name, hid_t type) {
    const hsize_t none = 0;
    const hsize_t unlimited = H5S_UNLIMITED;
    const Handle space(H5Screate_simple(1, &none, &unlimited));
    const Handle links(H5Pcreate(H5P_LINK_CREATE));
    check(H5Pset_create_intermediate_group(links, 1));
    const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
    const bool indirect = H5Tis_variable_str(type) > 0;
    const hsize_t chunk = indirect ? kChunkRows / 64 : kChunkRows;
    check(H5Pset_chunk(layout, 1, &chunk));
    if (!indirect) {
        check(H5Pset_shuffle(layout));
        if (H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) check(H5Pset_deflate(layout, 1));
        check(H5Pset_fletcher32(layout));
    }
    // The default cache would keep a megabyte for each of a hundred columns.
    const Handle access(H5Pcreate(H5P_DATASET_ACCESS));
    check(H5Pset_chunk_cache(access, 7, 2 * chunk * H5Tget_size(type), 1));
    return Handle(H5Dcreate2(file, name.c_str(), type, space, links, layout, access));
}

std::int64_t length_of(hid_t column) {
    const Handle space(H5Dget_space(column));
    if (H5Sget_simple_extent_ndims(space) != 1) throw Error("a dataset is not a column");
    return check(H5Sget_simple_extent_npoints(space));
}

// Calls H5Dread or H5Dwrite on some rows.
template <class Transfer, class Data>
void transfer(Transfer call, hid_t column, hid_t type, Rows rows, Data* data) {
    if (rows.count == 0) return;
    const hsize_t first = rows.first;
    const hsize_t count = rows.count;
    const Handle in_file(H5Dget_space(column));
    check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, &first, nullptr, &count, nullptr));
    const Handle in_memory(H5Screate_simple(1, &count, nullptr));
    // NOLINTNEXTLINE(bugprone-multi-level-implicit-pointer-conversion): HDF5 takes texts this way.
    check(call(column, type, in_memory, in_file, H5P_DEFAULT, data));
}

template <class Number>
void write_rows(hid_t column, hid_t type, Rows rows, const std::vector<Number>& numbers) {
    transfer(H5Dwrite, column, type, rows, numbers.data());
}

void write_rows(hid_t column, hid_t type, Rows rows, const std::vector<std::string>& texts) {
    if (H5Tis_variable_str(type) > 0) {
        const auto pointers = mapped(texts, [](const std::string& text) { return text.c_str(); });
        transfer(H5Dwrite, column, type, rows, pointers.data());
        return;
    }
    const std::size_t width = H5Tget_size(type);
    std::vector<char> padded(width * texts.size());
    for (std::size_t row = 0; row < texts.size(); ++row) {
        if (texts[row].size() > width) throw std::logic_error("a text is wider than its column");
        texts[row].copy(&padded[row * width], width);
    }
    transfer(H5Dwrite, column, type, rows, padded.data());
}

template <class Number>
void read_rows(hid_t column, Rows rows, std::vector<Number>& numbers) {
    transfer(H5Dread, column, type_of(Number{}), rows, numbers.data());
}

std::string adopt(char* text) {
    std::string copy = text == nullptr ? "" : text;
    H5free_memory(text);
    return copy;
}

void read_rows(hid_t column, Rows rows, std::vector<std::string>& texts) {
    const Handle type(H5Dget_type(column));
    if (H5Tget_class(type) != H5T_STRING) throw Error("a column of text holds something else");
    if (H5Tis_variable_str(type) > 0) {
        std::vector<char*> pointers(texts.size());
        transfer(H5Dread, column, type, rows, pointers.data());
        std::transform(pointers.begin(), pointers.end(), texts.begin(), adopt);
        return;
    }
    const std::size_t width = H5Tget_size(type);
    std::vector<char> padded(width * texts.size());
    transfer(H5Dread, column, type, rows, padded.data());
    for (std::size_t row = 0; row < texts.size(); ++row) {
        texts[row].assign(&padded[row * width], strnlen(&padded[row * width], width));
    }
}

void write_attribute(hid_t file, const std::string& name, hid_t type, const void* value) {
    const Handle space(H5Screate(H5S_SCALAR));
    const Handle attribute(H5Acreate2(file, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, type, value));
}

void read_attribute(hid_t file, const std::string& name, hid_t type, void* value) {
    const Handle attribute(H5Aopen(file, name.c_str(), H5P_DEFAULT));
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) {
        throw Error("the attribute " + name + " is not one value");
    }
    check(H5Aread(attribute, type, value));
}

}  // namespace

std::string library() {
    const Lock lock(library_mutex);
    unsigned major = 0;
    unsigned minor = 0;
    unsigned release = 0;
    H5get_libversion(&major, &minor, &release);
    return std::to_string(major) + '.' + std::to_string(minor) + '.' + std::to_string(release);
}

Handle::Handle(std::int64_t id) : id_(check(id)) {}

Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}

Handle::~Handle() {
    const Lock lock(library_mutex);
    if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() {
    const Lock lock(library_mutex);
    check(H5Idec_ref(std::exchange(id_, -1)));
}

File File::create(const std::filesystem::path& path) {
    const Lock lock(library_mutex);
    const Handle access = file_access();
    const Handle layout(H5Pcreate(H5P_FILE_CREATE));
    // Narrow index nodes, or a file of one trial would take a quarter of a megabyte.
    check(H5Pset_istore_k(layout, 4));
    return File(Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, layout, access)));
}

File File::open(const std::filesystem::path& path) {
    const Lock lock(library_mutex);
    const Handle access = file_access();
    return File(Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access)));
}

void File::set_attribute(const std::string& name, int value) {
    const Lock lock(library_mutex);
    write_attribute(file_, name, H5T_NATIVE_INT, &value);
}

void File::set_attribute(const std::string& name, const std::string& value) {
    const Lock lock(library_mutex);
    const char* text = value.c_str();
    write_attribute(file_, name, text_type(kAnyWidth), static_cast<const void*>(&text));
}

int File::integer_attribute(const std::string& name) const {
    const Lock lock(library_mutex);
    int value = 0;
    read_attribute(file_, name, H5T_NATIVE_INT, &value);
    return value;
}

std::string File::text_attribute(const std::string& name) const {
    const Lock lock(library_mutex);
    char* text = nullptr;
    read_attribute(file_, name, text_type(kAnyWidth), static_cast<void*>(&text));
    return adopt(text);
}

void File::append(const std::string& column, const Values& values, std::size_t width) {
    const Lock lock(library_mutex);
    const auto write = [&]<class Value>(const std::vector<Value>& list) {
        if (!growing_.contains(column)) {
            if constexpr (std::is_same_v<Value, std::string>) {
                growing_.emplace(column, make_column(file_, column, text_type(width)));
            } else {
                growing_.emplace(column, make_column(file_, column, type_of(Value{})));
            }
        }
        if (list.empty()) return;
        const Handle& dataset = growing_.at(column);
        const Rows rows{length_of(dataset), std::ssize(list)};
        const hsize_t length = rows.first + rows.count;
        check(H5Dset_extent(dataset, &length));
        write_rows(dataset, Handle(H5Dget_type(dataset)), rows, list);
    };
    std::visit(write, values);
}

std::int64_t File::length(const std::string& column) const {
    const Lock lock(library_mutex);
    return length_of(Handle(H5Dopen2(file_, column.c_str(), H5P_DEFAULT)));
}

std::size_t File::width(const std::string& column) const {
    const Lock lock(library_mutex);
    const Handle dataset(H5Dopen2(file_, column.c_str(), H5P_DEFAULT));
    return H5Tget_size(Handle(H5Dget_type(dataset)));
}

void File::read(const std::string& column, Rows rows, Values& values) const {
    const Lock lock(library_mutex);
    if (rows.count == 0) return;
    const Handle dataset(H5Dopen2(file_, column.c_str(), H5P_DEFAULT));
    if (rows.first < 0 || rows.count < 0 || rows.count > length_of(dataset) - rows.first) {
        throw Error("/" + column + " is too short");
    }
    const auto fill = [&](auto& list) {
        list.resize(rows.count);
        read_rows(dataset, rows, list);
    };
    std::visit(fill, values);
}

void File::close() {
    const Lock lock(library_mutex);
    for (auto& [name, column] : growing_) column.close();
    file_.close();
}

}  // namespace flowisle::hdf5
