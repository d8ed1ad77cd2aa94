// Reading the point sets that people have.
#pragma once

#include <array>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/rotations.hpp"
#include "tdesign/designs/verify.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// phi and the azimuth run from the x axis towards y. theta is the polar angle, from the z axis;
/// the elevation rises from the equator.
struct ColumnConvention {
  enum class Kind { xyz, phi_theta, theta_phi, azimuth_elevation, elevation_azimuth };
  Kind kind = Kind::xyz;
  bool degrees = false;

  /// Takes a name such as "xyz", "theta-phi" or "azimuth-elevation-rad". Throws InputError.
  static ColumnConvention parse(std::string_view name);

  /// The name with its unit, as parse() takes it.
  std::string name() const;

  /// Column names for a header.
  std::vector<std::string> headings() const;

  std::size_t count() const { return kind == Kind::xyz ? 3 : 2; }
  bool azimuth_first() const { return kind == Kind::phi_theta || kind == Kind::azimuth_elevation; }
  bool from_pole() const { return kind == Kind::phi_theta || kind == Kind::theta_phi; }

  /// The point that two angles stand for, in a convention of angles.
  Vec3 to_point(double first, double second) const;

  /// The first count() entries. phi is in [0, 2 pi) and the azimuth in (-pi, pi].
  std::array<double, 3> from_point(Vec3 p) const;
};

/// The names that ColumnConvention::parse takes, for messages.
inline constexpr std::string_view column_choices =
    "xyz, phi-theta, theta-phi, azimuth-elevation or elevation-azimuth, with an optional -deg or "
    "-rad";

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
  std::vector<Shell> shells;  ///< The sets of points that share a b-value, a length or a label.
  /// The number of points that each row has given, if the rows were expanded.
  std::vector<std::size_t> orbit_sizes;
  double displacement = 0;        ///< The largest angle by which expanding has moved a row.
  std::optional<OrbitRows> rows;  ///< The rows themselves, if they were expanded or taken as axes.
  /// The rows as rotations, if the options have named their form.
  std::vector<Isometry> rotations;
};

/// Reads any format of docs/reference/file-formats.md, told apart by content. "-" is standard
/// input. Never guesses and never drops a row: throws InputError, FileError or MemoryError.
PointSet read(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for a file's bytes, except in formats that need a regular file, such as HDF5. Messages
/// call the file `name`.
PointSet read_from_memory(std::string bytes, const std::string& name,
                          const ReadOptions& options = {});

/// The same for a row-major array of numbers.
PointSet read_from_array(std::span<const double> values, std::size_t columns, bool single_precision,
                         const ReadOptions& options = {});

/// Gives the set these weights, one for each row, with the checks and warnings that a file's get.
/// Throws InputError.
void set_weights(PointSet& set, std::vector<double> weights, bool single_precision = false);

/// Gives the set the shells that these b-values make, one for each point. Throws InputError.
void set_b_values(PointSet& set, std::span<const double> b_values);

/// The options with which verify() judges all that the set holds: its precision, its weights, and
/// its stored degree unless `degree` is given.
VerifyOptions verify_options(const PointSet& set, std::optional<int> degree = std::nullopt);

/// The set as write() and plot() take it, with this report.
Design to_design(PointSet set, Report report = {});

/// Gives a design of the same points, such as exact_weights() makes, the set's loudspeakers, shells
/// and rows.
void copy_labels(const PointSet& set, Design& design);

/// Gives generate() a set to keep and a set to refine, either of which may be empty. Unequal
/// weights in either ask for a rule, a start of orbits keeps its group, and the labels go into the
/// result. Returns the warnings.
std::vector<std::string> start_from(PointSet kept, PointSet start, GenerateOptions& options);

}  // namespace tdesign
