#include "tdesign/designs/io/file_options.hpp"

namespace tdesign {
namespace {

struct ColumnNames {
  std::string operator()(const ColumnConvention& columns) const { return columns.name(); }
  ColumnConvention parse(std::string_view name) const { return ColumnConvention::parse(name); }
  std::string choices() const { return std::string(column_choices); }
};

}  // namespace

// clang-format off
std::span<const Option<ReadOptions>> reading_options() {
  using O = ReadOptions;
  static const std::vector<Option<O>> table{
      {"columns", "--columns", "COLUMNS", {&O::columns, ColumnNames()}, "What the input's columns mean"},
      {"dataset", "--dataset", "NAME", &O::dataset, "The array to read, or the columns to take by number, as in 1,3,2"},
      {"normalise", "--normalise,--normalize", "", &O::normalise,
       "Accept points of different lengths, and take their directions"},
      {"skip_empty", "--skip-empty", "", &O::skip_empty,
       "Leave out rows that are all zero or all NaN, or have b = 0"},
      {"axes", "--axes", "", &O::axes, "Each row stands for itself and the opposite point"},
      {"expand", "--expand", "GROUP", {&O::expand, symmetry_names},
       "Each row stands for its orbit, that is all its images, under this group"},
      {"equal_weights", "--equal-weights", "", &O::equal_weights,
       "Take the bare points, without their weights"},
  };
  return table;
}

std::span<const Option<WriteOptions>> writing_options() {
  using O = WriteOptions;
  static const std::vector<Option<O>> table{
      {"as", "--as", "COLUMNS", {&O::columns, ColumnNames()}, "The columns to write",
       OptionRole::setting, "", {}, "columns"},
      {"weights", "--weights", "NAME", {&O::weights, weight_sum_names},
       "Write the weights, with this sum"},
      {"digits", "--digits", "D", &O::digits, "Significant digits; by default every bit is kept",
       OptionRole::setting, "", {.most = 17}},
      {"orbits", "--orbits", "", &O::orbits,
       "Write one point of each orbit, with the orbit's whole weight"},
  };
  return table;
}

std::span<const Option<HarmonicOptions>> harmonic_options() {
  using O = HarmonicOptions;
  static const std::vector<Option<O>> table{
      {"convention", "--convention", "NAME", {&O::convention, convention_names},
       "The scale and the axes of the harmonics"},
      {"inverse", "--inverse", "", &O::inverse,
       "The matrix from values to coefficients, in place of the one from coefficients to values"},
      {"smoothing", "--smoothing", "X", &O::smoothing,
       "With --inverse, penalise the gradient by this much; 0 gives the smoothest plain fit"},
  };
  return table;
}

std::span<const Option<WeightsOptions>> weights_options() {
  static const std::vector<Option<WeightsOptions>> table{
      {"max_gain", "--max-gain", "G", &WeightsOptions::max_gain,
       "Fail if the sum of |w| is above G times the sum of w; 1 allows no negative weight"},
  };
  return table;
}
// clang-format on

}  // namespace tdesign
