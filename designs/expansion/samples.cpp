#include "tdesign/designs/expansion/samples.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/expansion/harmonic_map.hpp"
#include "tdesign/designs/verify/spectrum.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

Samples::Samples(std::span<const Vec3> points, const HarmonicOptions& options)
    : given_(points),
      options_(options),
      mean_(4 * std::numbers::pi / static_cast<double>(points.size())) {
  check_unit_vectors(points);
  if (!options.weights.empty()) {
    check_weights(options.weights, points.size());
    weights_ = relative_weights(options.weights);
  }
  if (!(options.smoothing.value_or(0) >= 0 && std::isfinite(options.smoothing.value_or(0))))
    throw InputError(spelled("`--smoothing` must be finite and not negative"));
  if ((options.smoothing > 0 || options.auto_smoothing) && have_negative_weights())
    throw InputError(spelled(
        "`--smoothing` needs weights that are not negative; `--equal-weights` leaves them out"));
  if (options.convention != Convention::e3nn) return;
  turned_.reserve(points.size());
  for (const Vec3 p : points) turned_.push_back({p.z, p.x, p.y});
}

bool Samples::have_negative_weights() const { return WeightStatistics(weights_).negative > 0; }

double Samples::square_of(std::span<const double> values, bool with_signs) const {
  return chunked_sums<1>(values.size(), [&](std::size_t begin, std::size_t end) {
    std::array<double, 1> sum{};
    for (std::size_t i = begin; i < end; ++i)
      sum[0] += (with_signs ? weight(i) : std::abs(weight(i))) * values[i] * values[i];
    return sum;
  })[0];
}

void Samples::project(HarmonicMap& map, std::span<const double> values,
                      std::span<double> sums) const {
  if (weights_.empty()) {
    map.apply_transposed(values, sums);
    return scale(mean_, sums, sums);
  }
  weighted_.resize(values.size());
  parallel_for(values.size(), parallel_length, true,
               [&](std::size_t i) { weighted_[i] = weight(i) * values[i]; });
  map.apply_transposed(weighted_, sums);
}

bool Samples::are_exact(int order) const {
  const int degree = 2 * order;
  if (degree <= std::max(options_.exact_degree, 0)) return true;
  if (degree > highest_degree(given_.size()) ||
      evaluator_memory(EvaluatorKind::fast, degree, given_.size()) > memory_limit() / 2)
    return false;
  const auto orbits = orbits_round_axis(given_, weights_);
  Spectrum spectrum = orbits ? Spectrum(*orbits, degree, one_process()) : Spectrum(given_, degree);
  return residual_up_to(spectrum.by_degree(weights_), degree) <= target_residual(degree);
}

Matrix Samples::gram(int order) const {
  return gram_by_blocks(harmonic_count(order), [&](std::size_t first, Matrix& block) {
    basis_matrix(order, points().subspan(first, block.columns()), block.entries());
  });
}

Matrix Samples::gram_of(const Matrix& functions) const {
  return gram_by_blocks(functions.rows(), [&](std::size_t first, Matrix& block) {
    std::copy_n(&functions.entries()[first * block.rows()], block.entries().size(),
                block.entries().begin());
  });
}

Matrix Samples::gram_by_blocks(std::size_t size,
                               const std::function<void(std::size_t, Matrix&)>& fill) const {
  constexpr std::size_t width = 1024;
  require_memory(16.0 * static_cast<double>(size * (size + width)), "the fit's normal matrix");
  const bool mixed = have_negative_weights();
  Matrix sum(size, size), negative(mixed ? size : 0, size);  // What negative weights take away.
  const auto add = [&](std::size_t first, double sign, Matrix& total) {
    Matrix block(size, std::min(width, given_.size() - first));
    fill(first, block);
    for (std::size_t i = 0; i < block.columns(); ++i) {
      const double root = std::sqrt(std::max(sign * weight(first + i), 0.0));
      for (std::size_t k = 0; k < size; ++k) block(k, i) *= root;
    }
    add_gram(block, total);
  };
  for (std::size_t first = 0; first < given_.size(); first += width) {
    check_proceed(proceed());
    add(first, 1, sum);
    if (mixed) add(first, -1, negative);
  }
  for (std::size_t k = 0; k < negative.entries().size(); ++k)
    sum.entries()[k] -= negative.entries()[k];
  return sum;
}

std::optional<double> condition_of(std::span<const double> values) {
  if (!(values.front() * max_condition * max_condition >= values.back())) return std::nullopt;
  return std::sqrt(values.back() / values.front());
}

double convention_scale(Convention convention, int degree) {
  if (convention == Convention::n3d) return std::sqrt(4 * std::numbers::pi);
  return convention == Convention::sn3d ? std::sqrt(4 * std::numbers::pi / (2 * degree + 1)) : 1;
}

}  // namespace tdesign
