// HDF5 files, in and out. Calls are serialised, since the library is not always thread-safe.
#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/io/containers/hdf5_handle.hpp"
#include "tdesign/designs/io/table/array.hpp"

namespace tdesign {

/// The newest layout that this program reads. Only a file with unequal weights is written in it, so
/// that a release that would drop them refuses that file, and opens the rest.
inline constexpr std::int64_t weighted_format_version = 2;

/// Whether the signature stands at the start, or after a user block.
bool is_hdf5_file(const std::filesystem::path& path);

/// Builds a tdesign file in memory. The disk is left to OutputFile, because HDF5 cannot recover
/// from a failed write.
class Hdf5Writer {
 public:
  explicit Hdf5Writer(bool weighted = false);

  /// Root attributes. Null fields are left out.
  void set_attributes(const Fields& fields);
  void add_points(const char* name, std::span<const Vec3> points);
  void add_vector(const char* name, std::span<const double> values);
  void add_history(const History& history);

  /// Closes the file, and returns its bytes. They last as long as this object.
  std::string_view finish();

 private:
  Hdf5Session session_;
  std::shared_ptr<void> bytes_;  ///< HDF5 hands them over as it closes the file.
  Hdf5Handle file_;
};

/// Reads any HDF5 file. Throws FileError or InputError, also for a newer tdesign format.
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::filesystem::path& path);

  /// Whether tdesign wrote the file.
  bool is_native() const { return text("format") == "tdesign"; }

  /// Scalar attributes, by default the root's, if present with that type.
  std::optional<std::string> text(const char* name, const std::string& owner = "/") const;
  std::optional<std::int64_t> integer(const char* name) const;
  std::optional<double> real(const char* name) const;

  /// All of the root's that are one number or text.
  Fields attributes() const;

  /// All numeric datasets, in any group, and links to such. What cannot be opened has a fault.
  std::vector<ArrayEntry> arrays() const;

  /// Whether nothing in the file can lead to another, so that a library may be left to read it.
  bool is_self_contained() const;

  /// The numeric dataset at a path, which may lead through links to groups.
  std::optional<ArrayEntry> entry(const std::string& path) const;

  bool has(const char* dataset) const;

  /// Refuses a dataset of which any part is not stored. It follows netCDF's conventions.
  Array array(const std::string& dataset) const;

  /// An N-by-3 dataset, as stored.
  Points points(const char* dataset) const;

  /// Empty if the file has none.
  History history() const;

 private:
  Hdf5Session session_;
  std::string name_;
  Hdf5Handle file_;
};

}  // namespace tdesign
