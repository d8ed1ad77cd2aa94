#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/expansion/fit.hpp"
#include "tdesign/designs/expansion/smooth_fit.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

Matrix factor_of(Matrix matrix) {
  if (!cholesky(matrix)) throw Error("the fit's normal matrix is not positive definite");
  return matrix;
}

/// Replaces each column b by (L L')^-1 b, or takes only the `first` or the `second` half of that.
void solve_columns(const Samples& samples, const Matrix& factor, Matrix& matrix, bool first = true,
                   bool second = true) {
  check_proceed(samples.proceed());
  parallel_for(matrix.columns(), 16, matrix.entries().size() > 50'000, [&](std::size_t i) {
    const auto column = matrix.entries().subspan(i * matrix.rows(), matrix.rows());
    if (first) solve_lower(factor, column);
    if (second) solve_lower_transposed(factor, column);
  });
}

/// Replaces Y' by G^-1 Y'. Solving with G alone would square the condition number. So the rows are
/// made orthonormal first, and then once more, as in CholeskyQR2 (Fukaya and others, 2014).
void apply_inverse_gram(const Samples& samples, Matrix gram, Matrix& basis) {
  const Matrix factor = factor_of(std::move(gram));
  solve_columns(samples, factor, basis, true, false);
  solve_columns(samples, factor_of(samples.gram_of(basis)), basis);
  solve_columns(samples, factor, basis, false, true);
}

/// The same for (G + X D)^-1 Y', where the modes make the rows orthonormal.
void apply_smoothed_inverse(const Samples& samples, int order, double smoothing, Matrix& basis) {
  Modes modes(samples, order);
  const std::size_t size = basis.rows();
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i)
      modes.sums(i, j) /= std::sqrt(modes.stiffness(j, smoothing));
  }
  basis = product(modes.sums, basis, Transposed::first);
  Matrix gram = samples.gram_of(basis);
  for (std::size_t k = 1; k < size; ++k) {
    const double stiffness = modes.stiffness(k, smoothing);
    gram(k, k) += std::isinf(stiffness) ? 1 : smoothing / stiffness;
  }
  solve_columns(samples, factor_of(std::move(gram)), basis);
  basis = product(modes.sums, basis);
}

}  // namespace

HarmonicMatrix harmonic_matrix(std::span<const Vec3> points, int order,
                               const HarmonicOptions& options) {
  check_order(order, max_matrix_order);
  check_threads(options.threads);
  if (options.convention == Convention::complex)
    throw InputError("this matrix is real; Python's harmonics() has the convention 'complex'");
  if (options.auto_smoothing && !options.smoothing)
    throw InputError(
        spelled("a matrix has no values to take its `--smoothing` from; give a number"));
  if (options.smoothing && !options.inverse)
    throw InputError(spelled("`--smoothing` needs `--inverse`"));
  const ScopedThreads threads(options.threads);
  const Samples samples(points, options);
  const std::size_t count = points.size(), size = harmonic_count(order);
  require_memory(16.0 * static_cast<double>(size) * static_cast<double>(count + size),
                 fmt::format("a matrix of {} harmonics at {} points", size, count));

  const bool exact = samples.are_exact(order);
  Matrix gram = exact || count < size ? Matrix() : samples.gram(order);
  HarmonicMatrix result{.rows = options.inverse ? size : count,
                        .columns = options.inverse ? count : size,
                        .condition_number = exact ? 1
                                            : count < size
                                                ? std::nullopt
                                                : condition_of(symmetric_eigenvalues(gram))};
  const bool trusted = result.condition_number.value_or(HUGE_VAL) <= trusted_condition;
  if (!trusted && options.inverse && !options.smoothing) throw undetermined(samples, order);
  result.highest_order = trusted ? order : highest_order_below(samples, order);

  Matrix basis(size, count);
  basis_matrix(order, samples.points(), basis.entries());
  if (options.smoothing > 0 || (options.smoothing && !result.condition_number)) {
    apply_smoothed_inverse(samples, order, options.smoothing.value_or(0), basis);
  } else if (options.inverse && !exact) {
    apply_inverse_gram(samples, std::move(gram), basis);
  }
  result.entries.resize(size * count);
  for (std::size_t i = 0; i < count; ++i) {
    for (int l = 0; l <= order; ++l) {
      const double scale = convention_scale(options.convention, l);
      const double factor = options.inverse ? samples.weight(i) / scale : scale;
      for (std::size_t k = harmonic_count(l - 1); k < harmonic_count(l); ++k)
        result.entries[options.inverse ? k * count + i : i * size + k] = factor * basis(k, i);
    }
  }
  return result;
}

}  // namespace tdesign
