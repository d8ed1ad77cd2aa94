#include "tdesign/designs/io/containers/hdf5_faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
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
  const Hdf5Handle creation(H5Dget_create_plist(dataset));
  for (int k = 0; k < H5Pget_nfilters(creation); ++k) {
    H5Z_filter_t id = 0;
    const std::string stored = name_from([&](char* text, std::size_t /*room*/) {
      return id = H5Pget_filter2(creation, k, nullptr, nullptr, nullptr, 200, text, nullptr);
    });
    if (H5Zfilter_avail(id) > 0) continue;
    return fmt::format(
        "needs the HDF5 filter '{}' (number {}), which is not installed; set HDF5_PLUGIN_PATH to a "
        "folder that has it, or save the data with gzip",
        stored, id);
  }
  return std::nullopt;
}

std::optional<std::string> data_elsewhere(hid_t dataset) {
  const Hdf5Handle creation(H5Dget_create_plist(dataset));
  if (H5Pget_external_count(creation) > 0) {
    return lies_in(name_from([&](char* text, std::size_t room) {
      return H5Pget_external(creation, 0, room, text, nullptr, nullptr);
    }));
  }
  if (H5Pget_layout(creation) != H5D_VIRTUAL) return std::nullopt;
  std::size_t count = 0;
  H5Pget_virtual_count(creation, &count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::string file = name_from([&](char* text, std::size_t room) {
      return H5Pget_virtual_filename(creation, k, text, room);
    });
    if (file != ".") return lies_in(file);
  }
  return "is virtual; save its values as a plain dataset";
}

std::optional<std::string> missing_data(hid_t dataset) {
  const Hdf5Handle creation(H5Dget_create_plist(dataset));
  if (H5Dget_storage_size(dataset) == 0)
    return "is empty: its shape is declared, but no data is stored";
  return H5Pget_layout(creation) == H5D_CHUNKED ? missing_chunks(dataset, creation) : std::nullopt;
}

}  // namespace tdesign
