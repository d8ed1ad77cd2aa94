// Writing points where people need them.
#pragma once

#include <filesystem>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

/// The formats that can be written. parse_format() finds one by its extension.
enum class Format { hdf5, text, csv, npy, json, c, mat, npz, bvec, bval };

/// What the weights add up to.
enum class WeightSum { four_pi, one };
inline constexpr Names<WeightSum, 2> weight_sum_names{"weight sum", {"4pi", "1"}};

struct WriteOptions {
  std::optional<Format> format;  ///< By default the extension decides; "-" is text.
  std::optional<ColumnConvention> columns;
  /// What the weights add up to. If it is set, equal weights get a column too.
  std::optional<WeightSum> weights;
  std::optional<int> digits;  ///< Significant digits; by default, enough to keep every bit.
  bool force = false;         ///< Replace an existing file.
  bool weighted = false;      ///< The same as `weights` with a sum of 4 pi, unless that is set.
  bool orbits = false;        ///< Write one point of each orbit, with the orbit's whole weight.
  /// The group of those orbits. By default it is the one with which the points were read or made,
  /// or else the largest that they have.
  std::optional<Symmetry> symmetry;
  bool owner_only = false;  ///< Let nobody but its owner read the file.
};

/// Takes an extension without its dot, or "text" or "c". Throws InputError.
Format parse_format(std::string_view name);

/// The format that write() would use. Throws InputError if the options do not suit it.
Format output_format(const std::filesystem::path& path, const WriteOptions& options = {});

/// The same, and it throws as write() would for the path, so that a long job can fail before it
/// starts.
Format check_output(const std::filesystem::path& path, const WriteOptions& options = {});

/// Throws InputError if the file cannot stand for a set that has unequal `weights`, or has or lacks
/// `b_values`. write() checks the same.
void check_room(const std::filesystem::path& path, const WriteOptions& options, bool weights,
                bool b_values);

/// The labels that write() would leave out, and what would trouble the file's consumers.
std::vector<std::string> write_warnings(const std::filesystem::path& path, const Design& design,
                                        const WriteOptions& options = {});

/// Writes atomically. HDF5, .mat and .npz need the report; the other formats only the points. "-"
/// is standard output. Throws InputError or FileError.
void write(const std::filesystem::path& path, const Design& design,
           const WriteOptions& options = {});

/// The bytes that write() would put in a file of this name. Throws InputError.
std::string write_to_memory(const std::string& name, const Design& design,
                            const WriteOptions& options = {});

}  // namespace tdesign
