#include "tdesign/designs/rotations/wigner_sums.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/expansion/harmonic_map.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {
namespace {

/// The probes lie just above the equator. On it half of the harmonics are zero, but between there
/// and their next zeros none is small.
Points probes_for(int degree) {
  const double height = 1.2 / (degree + 1.0), step = 2 * std::numbers::pi / (2 * degree + 1);
  Points probes(2 * degree + 1);
  for (int k = 0; k <= 2 * degree; ++k)
    probes[k] = normalised({std::cos(k * step), std::sin(k * step), height});
  return probes;
}

/// For each column of weights, a matrix whose column k has the Weyl sums of the images of probe k.
std::vector<Eigen::MatrixXd> probe_sums(std::span<const Isometry> rotations,
                                        const Eigen::MatrixXd& weights, const Points& probes,
                                        int degree) {
  const std::size_t count = harmonic_count(degree);
  std::vector sums(weights.cols(), Eigen::MatrixXd(count, probes.size()));
  Points images(rotations.size(), probes[0]);
  HarmonicMap map(images, degree, {});
  for (Eigen::Index k = 0; k < std::ssize(probes); ++k) {
    for (std::size_t i = 0; i < images.size(); ++i) {
      const Isometry& r = rotations[i];
      images[i] = normalised(r(r.determinant() < 0 ? -1.0 * probes[k] : probes[k]));
    }
    map.move_to(images);
    for (Eigen::Index c = 0; c < weights.cols(); ++c)
      map.apply_transposed({&weights(0, c), images.size()}, {&sums[c](0, k), count});
  }
  return sums;
}

}  // namespace

std::vector<double> wigner_residuals(std::span<const Isometry> rotations,
                                     std::span<const double> weights, int degree,
                                     Symmetry particle) {
  const Points probes = probes_for(degree);
  require_memory(40.0 * static_cast<double>(harmonic_count(degree) * probes.size()),
                 fmt::format("verifying rotations at degree {}", degree));
  Eigen::MatrixXd shares(rotations.size(), 2);
  for (Eigen::Index i = 0; i < shares.rows(); ++i) {
    shares(i, 0) = weights.empty() ? 1 : weights[i];
    shares(i, 1) = rotations[i].determinant() < 0 ? -shares(i, 0) : shares(i, 0);
  }
  shares /= shares.col(0).sum();
  if (shares.col(0) == shares.col(1)) shares.conservativeResize(Eigen::NoChange, 1);
  const auto sums = probe_sums(rotations, shares, probes, degree);

  const std::vector<Isometry> group = rotations_of(particle);
  const auto order = std::ssize(group);
  const Eigen::MatrixXd mean = Eigen::VectorXd::Constant(order, 1 / static_cast<double>(order));
  const Eigen::MatrixXd group_sums = std::move(probe_sums(group, mean, probes, degree)[0]);
  Eigen::MatrixXd basis(harmonic_count(degree), probes.size());
  basis_matrix(degree, probes, {basis.data(), static_cast<std::size_t>(basis.size())});

  std::vector<double> residuals(degree);
  if (shares.cols() > 1) residuals[0] = std::abs(shares.col(1).sum());
  for (Eigen::Index l = 1; l <= degree; ++l) {
    const auto y = basis.middleRows(l * l, 2 * l + 1);
    Eigen::MatrixXd right = y.transpose() * y.rowwise().squaredNorm().cwiseInverse().asDiagonal();
    if (order > 1) right *= group_sums.middleRows(l * l, 2 * l + 1) * right;
    for (const Eigen::MatrixXd& sum : sums) {
      const double norm = (sum.middleRows(l * l, 2 * l + 1) * right).norm();
      residuals[l - 1] = std::hypot(residuals[l - 1], std::sqrt(2 * l + 1) * norm);
    }
  }
  return residuals;
}

}  // namespace tdesign
