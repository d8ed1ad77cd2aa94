#include <fmt/format.h>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/expansion/fit.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Replaces Y' by G^-1 Y'. Solving with G alone would square the condition number. So the rows are
/// made orthonormal first, and then once more, as in CholeskyQR2 (Fukaya and others, 2014).
void apply_inverse_gram(const Samples& samples, Matrix gram, Matrix& basis) {
  const auto for_each_column = [&](const Matrix& factor, const auto& solve) {
    check_proceed(samples.proceed());
    parallel_for(basis.columns(), 16, basis.entries().size() > 50'000, [&](std::size_t i) {
      solve(factor, basis.entries().subspan(i * basis.rows(), basis.rows()));
    });
  };
  const auto factor_of = [](Matrix matrix) {
    if (!cholesky(matrix)) throw Error("the fit's normal matrix is not positive definite");
    return matrix;
  };
  const Matrix first = factor_of(std::move(gram));
  for_each_column(first, solve_lower);
  const Matrix second = factor_of(samples.gram_of(basis));
  for_each_column(second, solve_lower);
  for_each_column(second, solve_lower_transposed);
  for_each_column(first, solve_lower_transposed);
}

}  // namespace

HarmonicMatrix harmonic_matrix(std::span<const Vec3> points, int order,
                               const HarmonicOptions& options) {
  check_order(order, max_matrix_order);
  check_threads(options.threads);
  if (options.convention == Convention::complex)
    throw InputError("this matrix is real; Python's harmonics() has the convention 'complex'");
  const ScopedThreads threads(options.threads);
  const Samples samples(points, options);
  const std::size_t count = points.size(), size = harmonic_count(order);
  require_memory(16.0 * static_cast<double>(size) * static_cast<double>(count + size),
                 fmt::format("a matrix of {} harmonics at {} points", size, count));

  const bool exact = samples.are_exact(order);
  Matrix gram = exact || count < size ? Matrix() : samples.gram(order);
  HarmonicMatrix result{.rows = options.inverse ? size : count,
                        .columns = options.inverse ? count : size,
                        .condition_number = exact          ? 1
                                            : count < size ? std::nullopt
                                                           : condition_of(gram)};
  if (!result.condition_number && options.inverse) throw undetermined(samples, order);
  result.highest_order = result.condition_number ? order : highest_order_below(samples, order);

  Matrix basis(size, count);
  basis_matrix(order, samples.points(), basis.entries());
  if (options.inverse && !exact) apply_inverse_gram(samples, std::move(gram), basis);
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
