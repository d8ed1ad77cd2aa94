#include <fmt/core.h>

#include <cstring>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/hdf5.hpp"
#include "tdesign/designs/io/files/hdf5_handle.hpp"
#include "tdesign/designs/io/files/input_file.hpp"

namespace tdesign {
namespace {

/// The innermost message of the latest failure.
std::string last_error() {
  std::string message = "unknown error";
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &message);
  return message;
}

hid_t open_file(const std::filesystem::path& path) {
  read_bytes(path, 1);  // Gives the system's own word for a missing or unreadable file.
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file < 0) {
    throw InputError(
        fmt::format("{} is truncated, damaged or no HDF5 file ({})", path.string(), last_error()));
  }
  return file;
}

std::vector<std::size_t> shape_of(hid_t dataset) {
  const Hdf5Handle space(H5Dget_space(dataset));
  hsize_t sides[H5S_MAX_RANK] = {};
  const int rank = H5Sget_simple_extent_dims(space, sides, nullptr);
  return {sides, sides + std::max(rank, 0)};
}

herr_t note_array(hid_t root, const char* name, const H5L_info_t* link, void* entries) {
  if (link->type != H5L_TYPE_HARD) return 0;
  const Hdf5Handle dataset(H5Dopen2(root, name, H5P_DEFAULT));
  if (!dataset.valid()) return 0;
  const H5T_class_t kind = H5Tget_class(Hdf5Handle(H5Dget_type(dataset)));
  if (kind == H5T_FLOAT || kind == H5T_INTEGER) {
    static_cast<std::vector<ArrayEntry>*>(entries)->push_back({name, shape_of(dataset)});
  }
  return 0;
}

/// A scalar root attribute.
struct Attribute {
  Attribute(hid_t file, const char* name)
      : handle(H5Aopen(file, name, H5P_DEFAULT)), type(H5Aget_type(handle)) {}

  bool is(H5T_class_t kind) const {
    return type.valid() && H5Tget_class(type) == kind &&
           H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(handle))) == 1;
  }

  template <class T>
  std::optional<T> number(hid_t native) const {
    T value{};
    return H5Aread(handle, native, &value) >= 0 ? std::optional(value) : std::nullopt;
  }

  Hdf5Handle handle, type;
};

}  // namespace

struct Hdf5Reader::State {
  explicit State(const std::filesystem::path& path) : name(path.string()), file(open_file(path)) {}

  Hdf5Session session;
  std::string name;
  Hdf5Handle file;
};

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path) : state_(std::make_unique<State>(path)) {
  if (const double found = real("format_version").value_or(0);
      is_native() && found > format_version) {
    throw InputError(fmt::format(
        "{} has format version {}, and tdesign {} reads up to version {}; upgrade tdesign",
        state_->name, found, version(), format_version));
  }
}

Hdf5Reader::~Hdf5Reader() = default;

std::optional<std::string> Hdf5Reader::text(const char* name) const {
  const Attribute attribute(state_->file, name);
  if (!attribute.is(H5T_STRING)) return std::nullopt;
  if (H5Tis_variable_str(attribute.type) > 0) {
    char* characters = nullptr;
    if (H5Aread(attribute.handle, attribute.type, static_cast<void*>(&characters)) < 0)
      return std::nullopt;
    const std::unique_ptr<char, herr_t (*)(void*)> owner(characters, H5free_memory);
    return characters != nullptr ? characters : "";
  }
  std::string padded(H5Tget_size(attribute.type), '\0');
  if (H5Aread(attribute.handle, attribute.type, padded.data()) < 0) return std::nullopt;
  return padded.substr(0, padded.find('\0'));
}

std::optional<std::int64_t> Hdf5Reader::integer(const char* name) const {
  const Attribute attribute(state_->file, name);
  return attribute.is(H5T_INTEGER) ? attribute.number<std::int64_t>(H5T_NATIVE_INT64)
                                   : std::nullopt;
}

std::optional<double> Hdf5Reader::real(const char* name) const {
  const Attribute attribute(state_->file, name);
  return attribute.is(H5T_FLOAT) || attribute.is(H5T_INTEGER)
             ? attribute.number<double>(H5T_NATIVE_DOUBLE)
             : std::nullopt;
}

std::vector<ArrayEntry> Hdf5Reader::arrays() const {
  std::vector<ArrayEntry> entries;
  if (H5Lvisit(state_->file, H5_INDEX_NAME, H5_ITER_INC, note_array, &entries) < 0) {
    throw InputError(fmt::format("{} is damaged ({})", state_->name, last_error()));
  }
  return entries;
}

bool Hdf5Reader::has(const char* dataset) const {
  return H5Lexists(state_->file, dataset, H5P_DEFAULT) > 0;
}

Array Hdf5Reader::array(const std::string& dataset) const {
  const auto unreadable = [&] {
    return InputError(fmt::format("{}: dataset '{}' is missing, damaged or unreadable ({})",
                                  state_->name, dataset, last_error()));
  };
  const Hdf5Handle handle(H5Dopen2(state_->file, dataset.c_str(), H5P_DEFAULT));
  if (!handle.valid()) throw unreadable();
  const auto shape = shape_of(handle);
  const bool is_virtual = H5Pget_layout(Hdf5Handle(H5Dget_create_plist(handle))) == H5D_VIRTUAL;
  if (!is_virtual && H5Dget_storage_size(handle) == 0) {
    throw InputError(
        fmt::format("{}: dataset '{}' is empty: its shape is declared, but no data is stored",
                    state_->name, dataset));
  }
  Array result = allocate_array(shape, state_->name);
  const Hdf5Handle type(H5Dget_type(handle));
  result.single_precision = H5Tget_class(type) == H5T_FLOAT && H5Tget_size(type) <= 4;
  if (H5Dread(handle, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, result.values.data()) < 0) {
    throw unreadable();
  }
  return result;
}

Points Hdf5Reader::points(const char* dataset) const {
  const Array stored = array(dataset);
  if (stored.columns != 3)
    throw InputError(fmt::format("{}: dataset '{}' is not N x 3", state_->name, dataset));
  Points result(stored.rows);
  std::memcpy(static_cast<void*>(result.data()), stored.values.data(), stored.rows * sizeof(Vec3));
  return result;
}

History Hdf5Reader::history() const {
  if (!has("history")) return {};
  const auto shape = shape_of(Hdf5Handle(H5Dopen2(state_->file, "history", H5P_DEFAULT)));
  if (shape.size() != 2 || shape[0] == 0 || shape[1] != sizeof(HistoryRow) / sizeof(double))
    return {};
  const Array stored = array("history");
  History result(stored.rows);
  std::memcpy(static_cast<void*>(result.data()), stored.values.data(),
              stored.rows * sizeof(HistoryRow));
  return result;
}

}  // namespace tdesign
