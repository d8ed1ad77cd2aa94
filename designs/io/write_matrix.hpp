// Writing a matrix that is no set of points.
#pragma once

#include <filesystem>

#include "tdesign/designs/expansion.hpp"
#include "tdesign/designs/rotations.hpp"
#include "tdesign/designs/write.hpp"

namespace tdesign {

struct NamedMatrix {
  std::string name;     ///< The name of the variable in a MATLAB file.
  std::string meaning;  ///< A sentence for the comment in a C header.
  std::size_t columns = 0;
  std::span<const double> entries;    ///< Row by row.
  std::vector<std::string> headings;  ///< The names of the columns in CSV, if they have any.
};

/// The view of a result of harmonic_matrix().
NamedMatrix named_matrix(const HarmonicMatrix& matrix, int order, const HarmonicOptions& options);

/// A row for each rotation, which ends in its weight unless `weights` is empty. The result is a
/// view of `numbers`, which this fills.
NamedMatrix named_matrix(std::span<const Isometry> rotations, std::span<const double> weights,
                         RotationForm form, std::vector<double>& numbers);

/// The format for this path: text, CSV, .npy, MATLAB or C. Throws InputError for any other.
Format matrix_format(const std::filesystem::path& path, const WriteOptions& options);

/// Writes atomically. Of the options, `format`, `digits` and `force` count. Throws InputError or
/// FileError.
void write_matrix(const std::filesystem::path& path, const NamedMatrix& matrix,
                  const WriteOptions& options);

/// The bytes that it would put in a file of this name.
std::string matrix_in_memory(const std::string& name, const NamedMatrix& matrix,
                             const WriteOptions& options);

}  // namespace tdesign
