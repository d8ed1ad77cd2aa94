// The functions between values and coefficients.
#include <fmt/format.h>

#include <algorithm>

#include "boundary.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign::c {
namespace {

/// Throws for an impossible size, before anything is read.
std::span<const double> matrix_at(const double* entries, const char* name, std::size_t rows,
                                  std::size_t columns) {
  require(entries, name);
  if (columns < 1 || columns > PTRDIFF_MAX / sizeof(double) / rows)
    throw InputError(fmt::format("the {} cannot have {} columns", name, columns));
  return {entries, rows * columns};
}

/// Copies what `transform` returns to `result`. It is given options that call the progress
/// function.
template <class Transform>
int transform_into(double* result, const char* name, const tdesign_options* options,
                   const double* weights, std::size_t count, const Transform& transform) {
  bool stopped = false;
  try {
    require(result, name);
    const tdesign_options& given = options_or_defaults(options);
    HarmonicOptions chosen = harmonic_options_of(options, weights, count);
    tdesign_progress state{"solve", count, 0, std::nan(""), 0};
    chosen.proceed = [&, start = wall_seconds()] {
      ++state.iteration;
      state.seconds = wall_seconds() - start;
      stopped = given.progress != nullptr && given.progress(&state, given.progress_data) != 0;
      return !stopped;
    };
    std::ranges::copy(transform(chosen), result);
    return TDESIGN_OK;
  } catch (...) {
    return stopped ? failed(TDESIGN_STOPPED, "interrupted") : failed_by_exception();
  }
}

}  // namespace
}  // namespace tdesign::c

using namespace tdesign;

int tdesign_analyse(const double* xyz, const double* weights, size_t count, const double* values,
                    size_t columns, int order, const tdesign_options* options,
                    double* coefficients) {
  return c::transform_into(
      coefficients, "coefficients", options, weights, count, [&](const HarmonicOptions& o) {
        const Points points = c::copied_points(xyz, count);
        return analyse(points, c::matrix_at(values, "values", count, columns), order, o);
      });
}

int tdesign_synthesise(const double* xyz, size_t count, const double* coefficients, size_t columns,
                       int order, const tdesign_options* options, double* values) {
  return c::transform_into(
      values, "values", options, nullptr, count, [&](const HarmonicOptions& o) {
        check_order(order);
        return synthesise(
            c::copied_points(xyz, count),
            c::matrix_at(coefficients, "coefficients", harmonic_count(order), columns), order, o);
      });
}
