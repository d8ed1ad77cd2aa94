// MATLAB files, by matio.
#pragma once

#include <filesystem>
#include <memory>

#include <matio.h>
#include <optional>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/hdf5_handle.hpp"
#include "tdesign/designs/io/table/array.hpp"
#include "tdesign/lib/machine/files.hpp"

namespace tdesign {

using MatArray = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;
using MatHandle = std::unique_ptr<mat_t, int (*)(mat_t*)>;

/// An empty file in the temporary folder while this object lives, for libraries that need a path.
class ScratchFile {
 public:
  ScratchFile() try : path_(make_temporary_file()) {
  } catch (const std::system_error& error) {
    throw FileError(error.what(), error.code().value());
  }
  ~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// Throws InputError, FileError or MemoryError.
class MatReader {
 public:
  explicit MatReader(const std::filesystem::path& path);

  /// The numeric arrays, with those in cells and structs under names such as "c{3}" and "s(2).p".
  const std::vector<ArrayEntry>& arrays() const { return entries_; }
  Array array(std::size_t index) const;

 private:
  void require(bool condition) const;
  void list(matvar_t* v, const std::string& label, int depth);

  Hdf5Session session_;  ///< Files of version 7.3 are HDF5.
  std::string name_;
  double file_size_;
  std::optional<ScratchFile> plain_copy_;
  MatHandle file_{nullptr, Mat_Close};
  std::vector<MatArray> variables_;
  std::vector<ArrayEntry> entries_;
  std::vector<matvar_t*> arrays_;  ///< The array of each entry, which lies within `variables_`.
};

struct MatVariable {
  const char* name;
  std::size_t rows, columns;
  std::vector<double> values;  ///< Column-major.
};

/// The bytes of a file of version 5, or of 7.3 if a variable is too large for that.
std::string mat_image(std::vector<MatVariable> variables);

}  // namespace tdesign
