// What reading takes and gives.
#pragma once

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/io/columns.hpp"

namespace tdesign {

struct ReadOptions {
  std::optional<ColumnConvention> columns;  ///< Overrides the header and the ranges.
  std::string dataset;                      ///< The array of an HDF5 or MATLAB file.
  bool normalise = false;                   ///< Accept radii that differ.
};

struct PointSet {
  Points points;        ///< Unit vectors. Those that were unit vectors already keep every bit.
  std::string reading;  ///< How the numbers were understood, such as "phi-theta-rad, by range".
  double coordinate_error = 0;  ///< The standard deviation that the file's precision leaves.
  std::vector<std::string> warnings;
  std::optional<int> degree;  ///< These three come from tdesign's own files.
  std::optional<Run> run;
  History history;
};

}  // namespace tdesign
