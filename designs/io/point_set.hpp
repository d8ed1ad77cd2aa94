// What reading takes and gives.
#pragma once

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/io/columns.hpp"
#include "tdesign/designs/rotations.hpp"

namespace tdesign {

struct ReadOptions {
  std::optional<ColumnConvention> columns;  ///< Overrides the header and the ranges.
  std::string dataset;      ///< The array to read, or several with commas, or column numbers.
  bool normalise = false;   ///< Accept radii that differ.
  bool skip_empty = false;  ///< Leave out rows that are all zero or all NaN.
  bool axes = false;        ///< Each row stands for itself and its antipode, which follow the rows.
  /// Each row stands for its orbit under this group, and its weight is that of each point.
  std::optional<Symmetry> expand;
  /// Each row is a rotation in this form. The result then has `rotations`, and no `points`.
  std::optional<RotationForm> rotations;
  bool weighted = false;       ///< The file has weights, so an unnamed column is taken for them.
  bool equal_weights = false;  ///< Take the bare points, and leave out any weights.
};

struct PointSet {
  Points points;        ///< Unit vectors. Those that were unit vectors already keep every bit.
  std::string reading;  ///< How the numbers were understood, such as "phi-theta-rad, by range".
  double coordinate_error = 0;  ///< The standard deviation that the file's precision leaves.
  std::vector<std::string> warnings;
  std::optional<int> degree;  ///< These three come from tdesign's own files.
  std::optional<Run> run;
  History history;
  std::vector<double> weights;            ///< As the file has them; empty if none differ.
  double weight_error = 0;                ///< As coordinate_error, relative to the mean weight.
  std::vector<Loudspeaker> loudspeakers;  ///< The channels, gains and radii of an IEM layout.
  std::vector<IdleRow> idle_rows;
  /// The first point whose coordinates are all subnormal, and so fix its direction only roughly.
  std::optional<std::size_t> subnormal_point;
  std::vector<Shell> shells;             ///< By b-values, by lengths or by labels.
  std::vector<std::size_t> orbit_sizes;  ///< For each row, if the rows were expanded.
  double displacement = 0;               ///< The largest angle by which expanding has moved a row.
  std::optional<OrbitRows> rows;         ///< If they were expanded, or taken as axes.
  std::vector<Isometry> rotations;       ///< If the options have named their form.
};

}  // namespace tdesign
