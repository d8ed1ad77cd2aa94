// Proving that an exact design, or an exact rule, lies near a set of points. See docs/proofs.md.
#pragma once

#include <filesystem>
#include <span>

#include "tdesign/designs/options.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/designs/write.hpp"

namespace tdesign {

/// The digits that the front ends write unless they are told, and the most that can be asked for.
inline constexpr int usual_exact_digits = 32, max_exact_digits = 100;

struct ProveOptions {
  std::optional<int> degree;    ///< By default, the last degree before the residual jumps.
  bool weighted = false;        ///< Prove a rule even if the weights are equal.
  std::vector<double> weights;  ///< One for each point, or empty if equal.
  double coordinate_error = 0, weight_error = 0;  ///< The rounding that read() reports.
  std::optional<int> digits;                      ///< Fill Proof::rows, to this many digits.
  WeightSum weight_sum = WeightSum::four_pi;      ///< What the weights in those rows add up to.
  int threads = 0;  ///< Zero takes the cores that the process may use.
  /// Called on the calling thread. Return false to interrupt.
  std::function<bool(const Progress&)> progress;
  /// The angle by which the points have been moved since they were read. The radius includes it.
  double displacement = 0;
};

struct Proof {
  bool proved = false;
  std::string reason;  ///< Why the proof failed, if it did.
  int degree = 0;
  std::size_t points = 0;
  bool weighted = false;
  /// The group of the proof, or the first that was tried, with the size of its system.
  std::optional<Symmetry> symmetry;
  std::optional<std::size_t> equations, unknowns;
  /// There is an exact set of distinct points, each within this angle of the given one.
  std::optional<double> radius;
  std::optional<double> weight_radius;  ///< The same for its weights, relative to their mean.
  /// The theorem's eta, sigma and L. A symmetry that leaves no equations needs none.
  std::optional<double> residual_bound, sigma_bound, lipschitz_bound;
  double seconds = 0;
  /// x, y, z and any weight of each exact point, in decimals that are off by less than one unit in
  /// their last place.
  std::vector<std::vector<std::string>> rows;
};

/// Tries to prove that an exact design lies near these unit vectors. If it cannot, the result says
/// why. Throws InputError or MemoryError.
Proof prove(std::span<const Vec3> points, const ProveOptions& options = {});

/// The options for all that the set holds. With `weighted`, equal weights make a rule too.
/// Throws InputError if the set is too far from the file's numbers for a proof to speak of them.
ProveOptions prove_options(const PointSet& set, std::optional<int> degree = std::nullopt,
                           bool weighted = false);

/// The figures that JSON and Python show.
Fields proof_fields(const Proof& proof);

/// Throws as write_exact() would, so that a long proof can fail before it starts.
void check_exact_output(const std::filesystem::path& path, const WriteOptions& options = {});

/// Writes the rows atomically, as text or CSV. Of the options it takes `format` and `force`.
void write_exact(const std::filesystem::path& path, const Proof& proof,
                 const WriteOptions& options = {});

}  // namespace tdesign
