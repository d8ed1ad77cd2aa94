// A point set with what is known about it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "tdesign/harmonics/vec3.hpp"
#include "tdesign/lib/names.hpp"

namespace tdesign {

/// The library's version, such as "2.0.0".
std::string version();

/// The residual up to which a set is a design by default, and up to which it is approximate.
inline constexpr double default_tolerance = 1e-8, approximate_tolerance = 1e-4;

/// The residual that counts as machine precision, and that generate() aims for: 1e-15 (t + 10).
double target_residual(int degree);

/// What the residual says of a set, by the two tolerances above. For a set with unequal weights,
/// `design` means that it is exact with those weights.
enum class Verdict { design, approximate, not_a_design };
inline constexpr Names<Verdict, 3> verdict_names{"verdict",
                                                 {"design", "approximate", "not a design"}};

/// How well sigma_min, the least singular value of the basis matrix, is known. A search that ends
/// with only an `upper_bound` gives no value.
enum class SigmaStatus { exact, converged, upper_bound, skipped };
inline constexpr Names<SigmaStatus, 4> sigma_status_names{
    "sigma status", {"exact", "converged", "upper_bound", "skipped"}};

/// The outcome of Xu and An's test, which bounds the residual by the gradient and sigma_min.
enum class Certificate { holds, fails, not_applicable, unknown };
inline constexpr Names<Certificate, 4> certificate_names{
    "certificate", {"holds", "fails", "not_applicable", "unknown"}};

/// How evenly the points are spread. Angles are in radians.
struct Geometry {
  std::optional<double> separation;  ///< The least distance between two points.
  double covering_radius = 0;        ///< The greatest distance from the sphere to the set.
  std::optional<double> mesh_ratio;  ///< 2 covering_radius / separation, where that is finite.
  std::size_t duplicates = 0;        ///< Points within 1e-9 of an earlier one.
};

/// The words that the JSON object "weighted" has for the same verdicts.
inline constexpr Names<Verdict, 3> weighted_verdict_names{"weighted verdict",
                                                          {"exact", "approximate", "not exact"}};

/// A degree that a set's symmetry gives, whatever its points and weights are otherwise.
struct SymmetricDegree {
  std::string symmetry;  ///< Such as "antipodal".
  int degree = 0;
  int reachable_degree = 0;  ///< The degree that a design of so many points could roughly reach.

  /// Whether the degree is so low for this many points that it is no sign of a design.
  bool is_trivial() const { return 2 * degree < reachable_degree; }
};

/// The points of one b-value or one length, as a diffusion table has them, or of one of the sets
/// that a column of labels makes.
struct Shell {
  /// The shell's mean b-value or mean length, whichever marks it.
  std::optional<double> b, length;
  std::vector<std::size_t> members;
  std::optional<double> label;
  /// The b-value of each member. If this is empty, they all have `b`.
  std::vector<double> b_values;
};

/// The findings for a shell by itself. They mean what they do in Report.
struct ShellReport {
  std::optional<double> b, length;
  std::size_t points = 0;
  int degree = 0, strength = 0;
  double residual = 0;
  Verdict verdict = Verdict::not_a_design;
  std::optional<bool> explained_by_rounding;
  std::optional<double> label;
};

/// The figures of a rule's weights. The other members are copies of those in its Report.
struct WeightedReport {
  int degree = 0;
  double residual = 0;
  Verdict verdict = Verdict::not_a_design;
  std::optional<int> strength;
  std::vector<double> residual_by_degree;
  std::optional<double> rounding_residual;
  double sum = 0;            ///< The sum of the weights as they were given.
  double min = 0, max = 0;   ///< Relative to the mean weight.
  std::size_t negative = 0;  ///< The number of weights below zero.
  std::optional<SymmetricDegree> explained_by_symmetry;

  std::optional<bool> explained_by_rounding() const;
};

/// The verifier's findings for a set, with its weights. An empty value was not computed.
struct Report {
  int degree = 0;
  std::size_t points = 0;
  /// The worst error in the mean of a polynomial of this degree whose mean square is 1. The verdict
  /// rests on it. Its square is called A.
  double residual = 0;
  double tolerance = default_tolerance;
  Verdict verdict = Verdict::not_a_design;
  std::optional<int> strength;  ///< The largest degree that is met at the tolerance.
  /// Element l - 1 is the root of degree l's share of A. It may reach beyond `degree`.
  std::vector<double> residual_by_degree;
  std::optional<double> rounding_residual;  ///< What the rounding of a file's digits would cause.
  std::optional<double> gradient_norm;      ///< The length of A's gradient along the sphere.
  std::optional<double> sigma_min;          ///< Least singular value of the basis matrix.
  SigmaStatus sigma_status = SigmaStatus::skipped;
  Certificate certificate = Certificate::unknown;
  std::optional<double> certified_residual;  ///< The bound that the certificate gives.
  std::optional<Geometry> geometry;
  std::optional<WeightedReport> weighted;  ///< Set for a rule, and empty for equal weights.
  /// An estimate, and no proof, of the angle by which a point must move for an exact design. There
  /// is none for a set that is not nearly one.
  std::optional<double> distance;
  /// Set if the points reach no further than their symmetry alone takes them. If that degree is
  /// trivial and nobody has asked for it, the verdict is `not_a_design`.
  std::optional<SymmetricDegree> explained_by_symmetry;
  /// Says how to complete the points, if they seem to be a part of a design or rule, such as an
  /// octant.
  std::optional<std::string> advice;
  std::vector<ShellReport> shells;
  /// The largest group of the points with their weights, in any orientation, for up to 50,000
  /// points.
  std::optional<std::string> point_group;
  /// "SO(3)" or "O(3)" in a report on rotations, whose number is then `points`.
  std::optional<std::string> rotation_group;

  /// Whether the residual is no more than the rounding of the coordinates accounts for.
  std::optional<bool> explained_by_rounding() const;
};

/// How a set was generated.
struct Run {
  std::string method, solver, evaluator, start, symmetry;
  std::int64_t orbits = 0;  ///< The orbits that were free to move. Their points come last.
  std::uint64_t seed = 0;
  int threads = 0;
  std::int64_t iterations = 0, evaluations = 0;  ///< Those of the solve that gave the points.
  std::int64_t attempts = 1;
  double seconds = 0;
  std::string stop_reason;
  std::string options;                 ///< The options of `tdesign generate` that repeat the run.
  std::string stages;                  ///< The planned stages, such as "start, solve, even_out".
  std::optional<double> largest_move;  ///< The largest angle by which a start point has moved.
};

/// One iteration. The gradient is that of the solver's objective, in the solver's variables.
struct HistoryRow {
  double iteration = 0, residual = 0, objective = 0, gradient_norm = 0, seconds = 0;
};
using History = std::vector<HistoryRow>;

/// What a loudspeaker layout knows of a point beside its direction.
struct Loudspeaker {
  std::int64_t channel = 0;
  double gain = 1, radius = 1;
  bool imaginary = false;  ///< It only helps a decoder, and is no point of the set.
};

/// A row of a file that is no point of the set: a diffusion measurement with b = 0, or an imaginary
/// loudspeaker. A format of the same kind writes it back in its place.
struct IdleRow {
  std::size_t place = 0;  ///< The number of points that come before it.
  Vec3 direction;
  double b = 0;
  std::optional<Loudspeaker> loudspeaker;
};

/// The rows of a file, where each stood for its orbit under a group.
struct OrbitRows {
  std::string symmetry;
  std::vector<std::size_t> row_of_point;  ///< The first point of each row is the row itself.
  std::vector<Loudspeaker> loudspeakers;  ///< One for each row, or empty.
};

/// Points, with any weights and the verifier's report. Only the report says if they are exact.
struct Design {
  Points points;
  Report report;
  std::optional<Run> run;
  History history;
  std::vector<std::string> warnings;
  std::vector<double> weights;  ///< One for each point, with any positive sum; empty if equal.
  /// Whether files get the weights even if they are equal. Unequal ones are always written.
  bool is_rule = false;
  std::vector<Loudspeaker> loudspeakers;  ///< One for each point, or empty.
  std::vector<Shell> shells;              ///< Files keep their b-values or labels.
  /// The rows that WriteOptions::orbits writes, unless another group is named there.
  std::optional<OrbitRows> rows;
  std::vector<IdleRow> idle_rows;
};

/// Each point's weight, scaled to this sum. Weights that have it already keep every bit.
std::vector<double> weights_with_sum(const Design& design, double sum);

/// A named figure, as JSON, HDF5 attributes and Python show it. std::monostate is null.
using FieldValue = std::variant<std::monostate, bool, std::int64_t, double, std::string>;
using Fields = std::vector<std::pair<std::string, FieldValue>>;

/// The report's figures, and the run's if there is one.
Fields fields_of(const Design& design);

/// The figures that JSON has under "weighted".
Fields weighted_fields(const WeightedReport& report);

/// The figures of an element of JSON's "shells".
Fields shell_fields(const ShellReport& shell);

/// The run's figures alone.
Fields run_fields(const Run& run);

}  // namespace tdesign
