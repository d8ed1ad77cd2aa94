#include "tdesign/designs/rotations/symmetric_degree.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tdesign/designs/core/weight_statistics.hpp"

namespace tdesign {
namespace {

/// Whether the group leaves no harmonic of degree 1 to `degree` unchanged. Their number in degree l
/// is the mean of the character 1 + 2 cos a + ... + 2 cos la, over the group's angles a.
bool cancels_up_to(const std::vector<Isometry>& group, int degree) {
  double sum = 0;
  for (const Isometry& g : group) {
    const double angle = std::acos(std::clamp((g.x.x + g.y.y + g.z.z - 1) / 2, -1.0, 1.0));
    for (int m = 0; m <= degree; ++m)
      sum += m == 0 ? degree : 2 * (degree + 1 - m) * std::cos(m * angle);
  }
  return std::abs(sum) < 0.5 * static_cast<double>(group.size());
}

/// The rotations h for which the set of all R h is the given set again, to within `tolerance`.
std::vector<Isometry> right_symmetries(std::vector<Isometry> set, double tolerance) {
  // Near rotations have near keys, so a search need only look at a short run of the sorted set.
  const auto key = [](const Isometry& r) {
    return dot(r.x, {0.31, 0.17, 0.43}) + dot(r.y, {0.23, 0.37, 0.11}) + 0.29 * r.z.x;
  };
  std::ranges::sort(set, {}, key);
  const auto holds = [&](const Isometry& r) {
    const auto is_near = [&](const Isometry& s) {
      return norm(s.x - r.x) + norm(s.y - r.y) < tolerance;
    };
    return std::any_of(std::ranges::lower_bound(set, key(r) - tolerance, {}, key),
                       std::ranges::upper_bound(set, key(r) + tolerance, {}, key), is_near);
  };
  std::vector<Isometry> group;
  for (const Isometry& r : set) {
    const Isometry h = transposed(set.front()) * r;
    bool keeps = h.determinant() > 0;
    // A sample is enough, since the residuals have already shown the degree.
    for (std::size_t k = set.size(); keeps && k > 0; k -= std::min(k, set.size() / 64 + 1))
      keeps = holds(set[k - 1] * h);
    if (keeps) group.push_back(h);
  }
  return group;
}

}  // namespace

std::optional<SymmetricDegree> symmetric_degree(std::span<const Isometry> rotations,
                                                const VerifyOptions& options, Symmetry particle,
                                                int degree) {
  constexpr std::array names{"", "dihedral", "tetrahedral", "octahedral", "", "icosahedral"};
  if (degree < 1 || degree > 5 || degree == 4) return std::nullopt;
  const std::vector<Isometry> own = rotations_of(particle);
  std::vector<Isometry> set(rotations.begin(), rotations.end()), inverses(set.size());
  std::ranges::transform(set, inverses.begin(), transposed);
  const double tolerance = std::clamp(30 * options.coordinate_error.value_or(0), 1e-7, 0.1);
  if (!cancels_up_to(own, degree) &&
      !cancels_up_to(right_symmetries(std::move(set), tolerance), degree) &&
      !cancels_up_to(right_symmetries(std::move(inverses), tolerance), degree))
    return std::nullopt;
  // A rotation has three unknowns, or four with its weight, and there are about 4 (t + 1)^3 / 3
  // equations.
  const double unknowns =
      (are_unequal(options.weights) ? 4 : 3) * static_cast<double>(rotations.size() * own.size());
  return SymmetricDegree{names.at(degree), degree,
                         std::max(degree, static_cast<int>(std::cbrt(0.75 * unknowns)) - 1)};
}

}  // namespace tdesign
