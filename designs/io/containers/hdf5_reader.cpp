#include <fmt/format.h>

#include <cstring>
#include <memory>
#include <set>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/hdf5_faults.hpp"
#include "tdesign/designs/io/containers/hdf5_file.hpp"
#include "tdesign/designs/io/files/input_file.hpp"
#include "tdesign/designs/io/files/netcdf_conventions.hpp"

namespace tdesign {
namespace {

hid_t open_file(const std::filesystem::path& path) {
  read_bytes(path, 1);  // Gives the system's own word for a missing or unreadable file.
  const hid_t file = H5Fopen(path.string().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file < 0) {
    const std::string failure = hdf5_failure();
    throw InputError(path.string() + " " +
                     (is_hdf5_file(path) ? failure : "is truncated, damaged or no HDF5 file"));
  }
  return file;
}

/// The properties for opening an object by name. They follow no link into another file.
struct OwnFileOnly {
  OwnFileOnly() {
    const auto refuse = [](const char*, const char*, const char* file, const char*, unsigned*,
                           hid_t, void* name) {
      *static_cast<std::string*>(name) = file;
      return herr_t{-1};
    };
    H5Pset_elink_cb(access, refuse, &refused);
  }

  Hdf5Handle access{H5Pcreate(H5P_DATASET_ACCESS)};
  std::string refused;  ///< The file that a link has named.
};

/// An object of the file, and the fault if its data lie in another.
struct Object : OwnFileOnly {
  Object(hid_t file, const std::string& name) : handle(H5Oopen(file, name.c_str(), access)) {}

  bool is_dataset() const { return handle.valid() && H5Iget_type(handle) == H5I_DATASET; }
  std::optional<std::string> elsewhere() const {
    if (!refused.empty()) return lies_in(refused);
    return is_dataset() ? data_elsewhere(handle) : std::nullopt;
  }

  Hdf5Handle handle;
};

std::vector<std::size_t> shape_of(hid_t dataset) {
  const Hdf5Handle space(H5Dget_space(dataset));
  hsize_t sides[H5S_MAX_RANK] = {};
  const int rank = H5Sget_simple_extent_dims(space, sides, nullptr);
  return {sides, sides + std::max(rank, 0)};
}

struct Attribute {
  Attribute(hid_t owner, const char* name)
      : handle(H5Aexists(owner, name) > 0 ? H5Aopen(owner, name, H5P_DEFAULT) : H5I_INVALID_HID),
        type(handle.valid() ? H5Aget_type(handle) : H5I_INVALID_HID) {}

  /// Its number of values, if they are of this kind.
  std::size_t count(H5T_class_t kind) const {
    if (!type.valid() || H5Tget_class(type) != kind) return 0;
    return std::max<hssize_t>(H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(handle))), 0);
  }

  bool is(H5T_class_t kind) const { return count(kind) == 1; }

  std::vector<double> numbers() const {
    std::vector<double> values(count(H5T_FLOAT) + count(H5T_INTEGER));
    if (values.empty() || H5Aread(handle, H5T_NATIVE_DOUBLE, values.data()) < 0) return {};
    return values;
  }

  std::optional<std::string> text() const {
    if (!is(H5T_STRING)) return std::nullopt;
    if (H5Tis_variable_str(type) > 0) {
      char* characters = nullptr;
      if (H5Aread(handle, type, static_cast<void*>(&characters)) < 0) return std::nullopt;
      const std::unique_ptr<char, herr_t (*)(void*)> held(characters, H5free_memory);
      return characters != nullptr ? characters : "";
    }
    std::string padded(H5Tget_size(type), '\0');
    if (H5Aread(handle, type, padded.data()) < 0) return std::nullopt;
    return padded.substr(0, padded.find('\0'));
  }

  Hdf5Handle handle, type;
};

NetcdfAttributes attributes_of(hid_t dataset) {
  return [dataset](const char* name) {
    const Attribute found(dataset, name);
    return NetcdfAttribute{found.numbers(), found.text().value_or(""), found.count(H5T_FLOAT) > 0};
  };
}

/// netCDF-4 keeps each dimension as a dimension scale, whose address tells it from the others.
std::vector<std::uint64_t> dimensions_of(hid_t dataset, const std::vector<std::size_t>& shape) {
  hobj_ref_t own = 0;
  if (shape.size() == 1 && Attribute(dataset, "CLASS").text() == "DIMENSION_SCALE" &&
      H5Rcreate(&own, dataset, ".", H5R_OBJECT, -1) >= 0)
    return {own};
  const Attribute list(dataset, "DIMENSION_LIST");
  const Hdf5Handle type(H5Tvlen_create(H5T_STD_REF_OBJ));
  std::vector<hvl_t> scales(list.count(H5T_VLEN));
  if (scales.empty() || scales.size() != shape.size() ||
      H5Aread(list.handle, type, scales.data()) < 0)
    return {};
  std::vector<std::uint64_t> found;
  bool whole = true;
  for (std::size_t k = 0; k < shape.size(); ++k) {
    whole = whole && scales[k].len > 0;
    if (whole && shape[k] > 1) found.push_back(*static_cast<const hobj_ref_t*>(scales[k].p));
    H5free_memory(scales[k].p);
  }
  return whole ? found : std::vector<std::uint64_t>();
}

/// Describes a dataset. There is no entry for text, or for a netCDF dimension that has no variable.
std::optional<ArrayEntry> entry_of(hid_t dataset, const std::string& name, bool alias) {
  const Hdf5Handle type(H5Dget_type(dataset));
  const H5T_class_t kind = H5Tget_class(type);
  const NetcdfAttributes attributes = attributes_of(dataset);
  ArrayEntry entry{name, shape_of(dataset), alias};
  if (kind == H5T_COMPOUND || kind == H5T_ARRAY) {
    entry.fault = "holds records; save plain floats or integers";
    entry.is_complex = kind == H5T_COMPOUND && H5Tget_nmembers(type) == 2 &&
                       H5Tget_member_index(type, "r") + H5Tget_member_index(type, "real") > -2;
  } else if ((kind != H5T_FLOAT && kind != H5T_INTEGER) ||
             attributes("NAME").text.starts_with("This is a netCDF dimension but not")) {
    return std::nullopt;
  }
  entry.heading = netcdf_heading(name, attributes);
  entry.dimensions = dimensions_of(dataset, entry.shape);
  return entry;
}

struct Listing {
  std::vector<ArrayEntry> entries;
  std::string first_failure;
  std::set<hobj_ref_t> linked, referred;  ///< The objects that links and references lead to.
  bool leads_elsewhere = false;
};

/// MATLAB keeps a cell array as references to its elements.
void note_references(hid_t dataset, Listing& listing) {
  if (H5Tget_class(Hdf5Handle(H5Dget_type(dataset))) != H5T_REFERENCE) return;
  const hssize_t count = H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(dataset)));
  std::vector<hobj_ref_t> targets(count > 0 && count < 10'000'000 ? count : 1);
  if (std::ssize(targets) == count)
    H5Dread(dataset, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, targets.data());
  listing.referred.insert(targets.begin(), targets.end());
}

herr_t note_array(hid_t root, const char* name, const H5L_info_t* link, void* data) {
  auto& listing = *static_cast<Listing*>(data);
  const bool alias = link->type != H5L_TYPE_HARD;
  const Object object(root, name);
  if (hobj_ref_t own = 0; !alias && H5Rcreate(&own, root, name, H5R_OBJECT, -1) >= 0)
    listing.linked.insert(own);
  if (const auto elsewhere = object.elsewhere()) {
    listing.entries.push_back({.name = name, .fault = *elsewhere});
    listing.leads_elsewhere = true;
  } else if (!object.handle.valid()) {
    const std::string fault = alias ? "is a link that leads nowhere" : hdf5_failure();
    if (listing.first_failure.empty()) listing.first_failure = fmt::format("'{}' {}", name, fault);
    listing.entries.push_back({.name = name, .fault = fault});
  } else if (object.is_dataset()) {
    note_references(object.handle, listing);
    if (auto entry = entry_of(object.handle, name, alias))
      listing.entries.push_back(std::move(*entry));
  }
  return 0;
}

}  // namespace

bool is_hdf5_file(const std::filesystem::path& path) {
  const Hdf5Session session;
  return H5Fis_hdf5(path.string().c_str()) > 0;
}

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path)
    : name_(path.string()), file_(open_file(path)) {
  if (const double found = real("format_version").value_or(0);
      is_native() && found > weighted_format_version) {
    throw InputError(fmt::format(
        "{} has format version {}, and tdesign {} reads up to version {}; upgrade tdesign", name_,
        found, version(), weighted_format_version));
  }
}

std::optional<std::string> Hdf5Reader::text(const char* name, const std::string& owner) const {
  return Attribute(Object(file_, owner).handle, name).text();
}

std::optional<std::int64_t> Hdf5Reader::integer(const char* name) const {
  const Attribute attribute(file_, name);
  std::int64_t value = 0;
  const bool found =
      attribute.is(H5T_INTEGER) && H5Aread(attribute.handle, H5T_NATIVE_INT64, &value) >= 0;
  return found ? std::optional(value) : std::nullopt;
}

std::optional<double> Hdf5Reader::real(const char* name) const {
  const auto values = Attribute(file_, name).numbers();
  return values.size() == 1 ? std::optional(values[0]) : std::nullopt;
}

Fields Hdf5Reader::attributes() const {
  Fields fields;
  const auto note = [](hid_t /*owner*/, const char* name, const H5A_info_t* /*info*/, void* list) {
    static_cast<Fields*>(list)->emplace_back(name, FieldValue());
    return herr_t{0};
  };
  H5Aiterate2(file_, H5_INDEX_NAME, H5_ITER_INC, nullptr, note, &fields);
  for (auto& [name, value] : fields) {
    if (const auto number = real(name.c_str())) value = *number;
    if (const auto whole = integer(name.c_str())) value = *whole;
    if (const auto words = text(name.c_str())) value = *words;
  }
  return fields;
}

std::vector<ArrayEntry> Hdf5Reader::arrays() const {
  Listing listing;
  if (H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, note_array, &listing) < 0) {
    throw InputError(name_ + (listing.first_failure.empty() ? " " + hdf5_failure()
                                                            : ": " + listing.first_failure));
  }
  return listing.entries;
}

bool Hdf5Reader::is_self_contained() const {
  Listing listing;
  return H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, note_array, &listing) >= 0 &&
         !listing.leads_elsewhere && std::ranges::includes(listing.linked, listing.referred);
}

std::optional<ArrayEntry> Hdf5Reader::entry(const std::string& path) const {
  const Object object(file_, path);
  if (const auto fault = object.elsewhere()) return ArrayEntry{.name = path, .fault = *fault};
  return object.is_dataset() ? entry_of(object.handle, path, true) : std::nullopt;
}

bool Hdf5Reader::has(const char* dataset) const {
  return H5Lexists(file_, dataset, OwnFileOnly().access) > 0;
}

Array Hdf5Reader::array(const std::string& dataset) const {
  const auto refusal = [&](const std::string& fault) {
    return InputError(fmt::format("{}: dataset '{}' {}", name_, dataset, fault));
  };
  const Object object(file_, dataset);
  if (const auto fault = object.elsewhere()) throw refusal(*fault);
  const Hdf5Handle& handle = object.handle;
  if (!object.is_dataset()) {
    const std::string failure = hdf5_failure();
    throw refusal(has(dataset.c_str()) ? failure : "is missing");
  }
  Array result = allocate_array(shape_of(handle), name_);
  if (const auto fault = missing_data(handle)) throw refusal(*fault);
  const Hdf5Handle type(H5Dget_type(handle));
  if (H5Dread(handle, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, result.values.data()) < 0) {
    const std::string failure = hdf5_failure();
    throw refusal(missing_filter(handle).value_or(failure));
  }
  const char kind = H5Tget_class(type) == H5T_FLOAT  ? 'f'
                    : H5Tget_sign(type) == H5T_SGN_2 ? 'i'
                                                     : 'u';
  unpack_netcdf(result, attributes_of(handle), {kind, H5Tget_size(type)},
                !dimensions_of(handle, shape_of(handle)).empty());
  return result;
}

Points Hdf5Reader::points(const char* dataset) const {
  const Array stored = array(dataset);
  if (stored.columns != 3)
    throw InputError(fmt::format("{}: dataset '{}' is not N x 3", name_, dataset));
  Points result(stored.rows);
  std::memcpy(static_cast<void*>(result.data()), stored.values.data(), stored.rows * sizeof(Vec3));
  return result;
}

History Hdf5Reader::history() const {
  const ArrayEntry found = entry("history").value_or(ArrayEntry{});
  if (!found.fault.empty()) throw InputError(name_ + ": dataset 'history' " + found.fault);
  const std::vector<std::size_t>& shape = found.shape;
  if (shape.size() != 2 || shape[0] == 0 || shape[1] != sizeof(HistoryRow) / sizeof(double))
    return {};
  const Array stored = array("history");
  History result(stored.rows);
  std::memcpy(static_cast<void*>(result.data()), stored.values.data(),
              stored.rows * sizeof(HistoryRow));
  return result;
}

}  // namespace tdesign
