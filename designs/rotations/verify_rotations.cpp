#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/geometry/hull.hpp"
#include "tdesign/designs/rotations/symmetric_degree.hpp"
#include "tdesign/designs/rotations/wigner_sums.hpp"
#include "tdesign/designs/verify/judge.hpp"
#include "tdesign/designs/verify/spectrum.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

void check_rotations(std::span<const Isometry> rotations, const VerifyOptions& options) {
  check_degree(options.degree.value_or(1));
  if (options.degree > max_rotation_degree) {
    throw InputError(fmt::format("rotations are tested up to degree {}, not {}",
                                 max_rotation_degree, options.degree.value_or(0)));
  }
  check_threads(options.threads);
  check_tolerance(options.tolerance);
  if (rotations.empty()) throw InputError("there are no rotations");
  for (std::size_t i = 0; i < rotations.size(); ++i) {
    if (!(distance_from_orthogonal(rotations[i]) <= 1e-12))
      throw InputError(fmt::format("matrix {} is not orthogonal", i + 1));
  }
  if (!options.weights.empty()) check_weights(options.weights, rotations.size());
}

/// The residuals up to a few degrees past the one asked for, and on until they have risen. The
/// cost grows with the degree, so a set that is no rule at all is found out at a low one first.
std::vector<double> rising_residuals(std::span<const Isometry> rotations,
                                     const VerifyOptions& options, Symmetry particle) {
  const std::optional<int> asked = options.degree;
  const auto weights = are_unequal(options.weights) ? options.weights : std::vector<double>();
  const auto count = static_cast<double>(rotations.size() * rotations_of(particle).size());
  const int usual = static_cast<int>(std::cbrt(3.3 * count)) + 2, last = max_rotation_degree + 1;
  const double small = asked ? options.tolerance : std::max(options.tolerance, 0.1);
  for (int degree = asked ? *asked + (options.strength ? 3 : 0) : std::min(usual, 16);;) {
    auto residuals = wigner_residuals(rotations, weights, degree, particle);
    if (residual_up_to(residuals, degree) > small || degree >= last || (asked && !options.strength))
      return residuals;
    degree = std::min(last, std::max(usual, degree * 5 / 4 + 1));
  }
}

/// The spread of the set with all its images. With reflections, it is that of the worse half.
std::optional<Geometry> geometry_of(std::span<const Isometry> set, Symmetry particle) {
  const std::vector<Isometry> group = rotations_of(particle);
  if (set.size() * group.size() > max_rotations_for_geometry) return std::nullopt;
  std::array<std::vector<double>, 2> halves;
  for (const Isometry& r : set) {
    const double sign = r.determinant() < 0 ? -1 : 1;
    for (const Isometry& g : group)
      append_rotation(Isometry{sign * r.x, sign * r.y, sign * r.z} * g, RotationForm::xyzw,
                      halves.at(sign < 0 ? 1 : 0));
  }
  if (halves[0].size() < 12 || (!halves[1].empty() && halves[1].size() < 12)) return std::nullopt;
  const Geometry first = rotation_geometry(halves[0]);
  if (halves[1].empty()) return first;
  const Geometry second = rotation_geometry(halves[1]);
  Geometry worse{std::min(first.separation, second.separation),
                 std::max(first.covering_radius, second.covering_radius)};
  if (worse.separation) worse.mesh_ratio = 2 * worse.covering_radius / *worse.separation;
  return worse;
}

}  // namespace

Report verify_rotations(std::span<const Isometry> rotations, const VerifyOptions& options,
                        Symmetry particle) {
  check_rotations(rotations, options);
  const ScopedThreads threads(options.threads);
  const auto is_reflection = [](const Isometry& r) { return r.determinant() < 0; };
  Report report{.points = rotations.size(),
                .tolerance = options.tolerance,
                .certificate = Certificate::not_applicable,
                .rotation_group = std::ranges::any_of(rotations, is_reflection) ? "O(3)" : "SO(3)"};
  judge_spectrum(rising_residuals(rotations, options, particle),
                 rotations.size() * rotations_of(particle).size(), options, report);
  note_symmetry(symmetric_degree(rotations, options, particle, degree_met(report)), options,
                report);
  if (are_unequal(options.weights)) describe_weights(options.weights, report);
  if (options.geometry) report.geometry = geometry_of(rotations, particle);
  return report;
}

}  // namespace tdesign
