// What writing takes.
#pragma once

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/io/columns.hpp"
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
  std::optional<WeightSum> weights;  ///< Their sum. It also adds a column of equal ones.
  std::optional<int> digits;         ///< Significant digits; by default, enough to keep every bit.
  bool force = false;                ///< Replace an existing file.
  bool weighted = false;  ///< The same as `weights` with a sum of 4 pi, unless that is set.
  bool orbits = false;    ///< Write one point of each orbit, with the orbit's whole weight.
  /// The group of those orbits. By default it is the one with which the points were read or made,
  /// or else the largest that they have.
  std::optional<Symmetry> symmetry;
  bool owner_only = false;  ///< Let nobody but its owner read the file.
};

}  // namespace tdesign
