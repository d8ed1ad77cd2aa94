// What reading takes and gives.
#pragma once

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/io/columns.hpp"
#include "tdesign/designs/rotations.hpp"

namespace tdesign {

struct ReadOptions {
  std::optional<ColumnConvention> columns;  ///< Overrides the header and the ranges.
  std::string dataset;      ///< The array to read; several, with commas, are columns or weights.
  bool normalise = false;   ///< Accept radii that differ.
  bool skip_empty = false;  ///< Leave out rows that are all zero or all NaN.
  bool axes = false;        ///< Each row stands for itself and its antipode, which follow the rows.
  /// Each row stands for its orbit under this group, and its weight is that of each point.
  std::optional<Symmetry> expand;
  /// Each row is a rotation in this form. The result then has `rotations`, and no `points`.
  std::optional<RotationForm> rotations;
};

struct PointSet {
  Points points;        ///< Unit vectors. Those that were unit vectors already keep every bit.
  std::string reading;  ///< How the numbers were understood, such as "phi-theta-rad, by range".
  double coordinate_error = 0;  ///< The standard deviation that the file's precision leaves.
  std::vector<std::string> warnings;
  std::optional<int> degree;  ///< These three come from tdesign's own files.
  std::optional<Run> run;
  History history;
  std::vector<double> weights;  ///< As the file has them; empty if it has none, or equal ones.
  double weight_error = 0;      ///< As coordinate_error, relative to the mean weight.
  /// Set by tdesign's own weighted files, which are meant to be judged by their weights.
  std::optional<int> weighted_degree;
  std::vector<Loudspeaker> loudspeakers;  ///< The channels and gains of an IEM layout.
  /// The file's weights, if `weights` leaves them out because they differ by rounding alone or have
  /// no positive sum. A proof still takes them into account.
  std::vector<double> dropped_weights;
  /// The first point whose coordinates are all subnormal, and so fix its direction only roughly.
  std::optional<std::size_t> subnormal_point;
  std::vector<Shell> shells;             ///< By b-values, by lengths or by labels.
  std::vector<std::size_t> orbit_sizes;  ///< For each row, if the rows were expanded.
  double displacement = 0;               ///< The largest angle by which expanding has moved a row.
  std::optional<OrbitRows> rows;         ///< If they were expanded, or taken as axes.
  std::vector<Isometry> rotations;       ///< If the options have named their form.
};

}  // namespace tdesign
