#include "tdesign/designs/io/files/containers/hdf5_faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <sstream>
#include <vector>

namespace tdesign {
namespace {

using Fault = std::optional<std::string>;

/// For the calls that fill a buffer with a name and return its length.
template <class Call>
std::string name_from(const Call& call) {
  std::array<char, 4096> name{};
  return call(name.data(), name.size() - 1) < 0 ? "" : name.data();
}

Fault missing_chunks(hid_t dataset, hid_t creation) {
  const Hdf5Handle space(H5Dget_space(dataset));
  std::array<hsize_t, H5S_MAX_RANK> shape{}, chunk{};
  const int rank = H5Sget_simple_extent_dims(space, shape.data(), nullptr);
  H5Pget_chunk(creation, rank, chunk.data());
  hsize_t needed = 1, stored = 0;
  for (int k = 0; k < rank; ++k)
    needed *= (shape[k] + chunk[k] - 1) / std::max<hsize_t>(chunk[k], 1);
  if (H5Dget_num_chunks(dataset, space, &stored) < 0) return hdf5_failure();
  if (stored >= needed) return std::nullopt;
  return fmt::format("is incomplete: {} of its {} chunks were never written", needed - stored,
                     needed);
}

std::filesystem::path folder_of(hid_t dataset) {
  const auto name =
      name_from([&](char* text, std::size_t room) { return H5Fget_name(dataset, text, room); });
  return std::filesystem::absolute(name).parent_path();
}

/// A prefix may begin at the folder of the dataset's own file.
std::filesystem::path expanded(const std::string& prefix, hid_t dataset) {
  constexpr std::string_view origin = "${ORIGIN}";
  if (!prefix.starts_with(origin)) return prefix;
  return folder_of(dataset) / ("./" + prefix.substr(origin.size()));
}

std::string from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Raw data in other files, whose names count from HDF5_EXTFILE_PREFIX or the working folder.
Fault missing_external_data(hid_t dataset, hid_t creation) {
  hsize_t left = H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(dataset))) *
                 H5Tget_size(Hdf5Handle(H5Dget_type(dataset)));
  for (int k = 0; k < H5Pget_external_count(creation) && left > 0; ++k) {
    off_t offset = 0;
    hsize_t size = 0;
    const std::string name = name_from([&](char* text, std::size_t room) {
      return H5Pget_external(creation, k, room, text, &offset, &size);
    });
    size = std::min(size, left);
    left -= size;
    const auto path = expanded(from_environment("HDF5_EXTFILE_PREFIX"), dataset) / name;
    std::error_code error;
    if (std::filesystem::file_size(path, error) < offset + size || error)
      return "is incomplete: its data file " + name + " is missing or too short";
  }
  return std::nullopt;
}

/// HDF5 looks for a source where its name says, under HDF5_VDS_PREFIX, beside the virtual dataset,
/// and in the working folder.
hid_t open_source_file(hid_t dataset, const std::filesystem::path& name) {
  if (name == ".") return H5Iget_file_id(dataset);
  const std::filesystem::path relative = name.is_absolute() ? name.filename() : name;
  std::vector<std::filesystem::path> paths(name.is_absolute() ? 1 : 0, name);
  std::istringstream prefixes(from_environment("HDF5_VDS_PREFIX"));
  for (std::string prefix; std::getline(prefixes, prefix, ':');)
    paths.push_back(expanded(prefix, dataset) / relative);
  paths.insert(paths.end(), {folder_of(dataset) / relative, relative});
  for (const auto& path : paths) {
    if (const hid_t file = H5Fopen(path.string().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT); file >= 0)
      return file;
  }
  return H5I_INVALID_HID;
}

Fault missing_sources(hid_t dataset, hid_t creation, int depth) {
  if (depth > 8) return "has sources that lead in a circle";
  std::vector<unsigned char> covered(
      H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(dataset))));
  std::size_t count = 0;
  H5Pget_virtual_count(creation, &count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::string file = name_from([&](char* text, std::size_t room) {
      return H5Pget_virtual_filename(creation, k, text, room);
    });
    const std::string name = name_from([&](char* text, std::size_t room) {
      return H5Pget_virtual_dsetname(creation, k, text, room);
    });
    const Hdf5Handle source_file(open_source_file(dataset, file));
    const Hdf5Handle source(H5Dopen2(source_file, name.c_str(), H5P_DEFAULT));
    const std::string which =
        fmt::format("is incomplete: its source '{}'{} ", name, file == "." ? "" : " in " + file);
    if (!source.valid()) return which + "is missing or cannot be opened";
    if (const auto fault = missing_data(source, depth + 1)) return which + *fault;
    const Hdf5Handle part(H5Pget_virtual_vspace(creation, k));
    const unsigned char yes = 1;
    if (H5Sextent_equal(part, Hdf5Handle(H5Dget_space(dataset))) <= 0 ||
        H5Sselect_valid(part) <= 0 ||
        H5Dfill(&yes, H5T_NATIVE_UCHAR, covered.data(), H5T_NATIVE_UCHAR, part) < 0)
      return "has sources without a fixed extent, which may leave gaps";
  }
  if (std::ranges::count(covered, 0) > 0) return "is incomplete: parts of it have no source";
  return std::nullopt;
}

}  // namespace

std::string hdf5_failure() {
  std::vector<std::string> messages;  // From the innermost.
  const auto collect = [](unsigned /*depth*/, const H5E_error2_t* error, void* list) -> herr_t {
    if (error->desc != nullptr)
      static_cast<std::vector<std::string>*>(list)->emplace_back(error->desc);
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, collect, &messages);
  const std::string cause = messages.empty() ? "unknown error" : messages.front();
  const auto says = [&](const char* words) { return cause.find(words) != std::string::npos; };
  if (says("unable to lock") && !says("errno = 11,") && !says("errno = 35,"))
    return "cannot be locked on this file system; set HDF5_USE_FILE_LOCKING=FALSE";
  if (says("unable to lock") || says("already open for write"))
    return "is locked by a program that has it open for writing; close it there, or read a copy";
  // An object header's version is the first byte to look wrong at any bad address.
  if (says("version") && !says("object header")) {
    return fmt::format("is in a newer HDF5 format than this build's HDF5 {}.{} reads ({})",
                       H5_VERS_MAJOR, H5_VERS_MINOR, cause);
  }
  return "is truncated or damaged (" + cause + ")";
}

std::optional<std::string> missing_filter(hid_t dataset) {
  // From The HDF Group's register of filters.
  static const std::map<H5Z_filter_t, std::string> known{
      {307, "bzip2"}, {32000, "LZF"},        {32001, "Blosc"},
      {32004, "LZ4"}, {32008, "bitshuffle"}, {32015, "Zstandard"}};
  const Hdf5Handle creation(H5Dget_create_plist(dataset));
  for (int k = 0; k < H5Pget_nfilters(creation); ++k) {
    H5Z_filter_t id = 0;
    const std::string stored = name_from([&](char* text, std::size_t /*room*/) {
      return id = H5Pget_filter2(creation, k, nullptr, nullptr, nullptr, 200, text, nullptr);
    });
    if (H5Zfilter_avail(id) > 0) continue;
    return fmt::format(
        "needs the HDF5 filter {} (number {}), which is not installed; set HDF5_PLUGIN_PATH to a "
        "folder that has it, or save the data with gzip",
        known.contains(id) ? known.at(id) : "'" + stored + "'", id);
  }
  return std::nullopt;
}

std::optional<std::string> missing_data(hid_t dataset, int depth) {
  const Hdf5Handle creation(H5Dget_create_plist(dataset));
  const H5D_layout_t layout = H5Pget_layout(creation);
  if (layout == H5D_VIRTUAL) return missing_sources(dataset, creation, depth);
  if (H5Pget_external_count(creation) > 0) return missing_external_data(dataset, creation);
  if (H5Dget_storage_size(dataset) == 0)
    return "is empty: its shape is declared, but no data is stored";
  return layout == H5D_CHUNKED ? missing_chunks(dataset, creation) : std::nullopt;
}

}  // namespace tdesign
