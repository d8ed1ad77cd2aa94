// analyse() and synthesise(): the checks, the columns and the conventions around an Analysis.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/expansion/analysis.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

using Complex = std::complex<double>;

/// The real numbers of a matrix. A complex column is two real ones side by side.
template <class Number>
auto parts_of(std::span<Number> numbers) {
  using Real = std::conditional_t<std::is_const_v<Number>, const double, double>;
  return std::span(reinterpret_cast<Real*>(numbers.data()), numbers.size_bytes() / sizeof(double));
}

/// Checks a matrix of `rows` rows, and returns the size of a result with `new_rows`.
template <class Number>
std::size_t result_size(std::span<const Number> given, std::size_t rows, const char* what,
                        std::size_t new_rows, const HarmonicOptions& options) {
  if (options.convention == Convention::complex && !std::is_same_v<Number, Complex>)
    throw InputError("the convention 'complex' needs complex numbers, in C++ or Python");
  if (given.size() % rows != 0) {
    throw InputError(
        fmt::format("there are {} {}, where each function needs {}", given.size(), what, rows));
  }
  const std::size_t columns = given.size() / rows;
  const auto parts = parts_of(given);
  const auto bad = std::ranges::find_if(parts, [](double part) { return !std::isfinite(part); });
  if (bad != parts.end()) {
    throw InputError(fmt::format("row {} of the {} is not finite (NaN or infinite)",
                                 (bad - parts.begin()) / (parts.size() / rows) + 1, what));
  }
  require_memory(sizeof(Number) * static_cast<double>(new_rows) * static_cast<double>(columns),
                 fmt::format("transforming {} functions", columns));
  return new_rows * columns;
}

/// Calls `map` with each real column of `from`, and room for that of `to`.
template <class Map>
void map_columns(std::span<const double> from, std::size_t rows, std::span<double> to,
                 const Map& map) {
  const std::size_t width = from.size() / rows;
  if (width == 0) return;
  if (width == 1) return map(from, to);
  std::vector<double> in(rows), out(to.size() / width);
  for (std::size_t k = 0; k < width; ++k) {
    parallel_for(in.size(), 16384, true, [&](std::size_t i) { in[i] = from[i * width + k]; });
    map(in, out);
    parallel_for(out.size(), 16384, true, [&](std::size_t i) { to[i * width + k] = out[i]; });
  }
}

/// Fits each column of a matrix of `rows` rows. The two parts of a complex column are fitted
/// together.
template <class Number>
void fit_columns(Analysis& analysis, std::span<const Number> values, std::size_t rows,
                 std::span<Number> coefficients) {
  constexpr std::size_t each = std::is_same_v<Number, double> ? 1 : 2;
  const std::size_t width = each * values.size() / rows;
  for (std::size_t first = 0; first < width; first += each) {
    std::vector parts(each, std::vector<double>(rows));
    for (std::size_t k = 0; k < each * rows; ++k)
      parts[k % each][k / each] = parts_of(values)[k / each * width + first + k % each];
    parts = analysis.fit(std::move(parts));
    for (std::size_t k = 0; k < each * parts[0].size(); ++k)
      parts_of(coefficients)[k / each * width + first + k % each] = parts[k % each][k / each];
  }
}

/// Takes coefficients of the orthonormal harmonics to those of a convention, or `back`.
template <class Number>
void convert(std::span<Number> coefficients, int order, Convention convention, bool back) {
  const std::size_t width = coefficients.size() / harmonic_count(order);
  for (int l = 0; l <= order; ++l) {
    const auto rows = coefficients.subspan(width * l * l, width * (2 * l + 1));
    if (const double scale = convention_scale(convention, l); scale != 1) {
      for (Number& entry : rows) entry *= back ? scale : 1 / scale;
    }
    if constexpr (std::is_same_v<Number, Complex>) {
      // With real harmonics C and S, Y_m = (-1)^m (C + iS) / sqrt 2 and Y_-m = (C - iS) / sqrt 2.
      const Complex i(0, 1);
      for (int m = 1; m <= l && convention == Convention::complex; ++m) {
        const double sign = m % 2 == 0 ? 1 : -1, root = std::numbers::sqrt2 / 2;
        for (std::size_t k = 0; k < width; ++k) {
          Complex &plus = rows[(l + m) * width + k], &minus = rows[(l - m) * width + k];
          const Complex a = root * plus, b = root * minus;
          plus = back ? sign * a + b : sign * (a - i * b);
          minus = back ? i * (sign * a - b) : a + i * b;
        }
      }
    }
  }
}

template <class Number>
std::vector<Number> analysed(std::span<const Vec3> points, std::span<const Number> values,
                             int order, const HarmonicOptions& options) {
  check_order(order);
  check_threads(options.threads);
  const ScopedThreads threads(options.threads);
  const Samples samples(points, options);
  // The value at a point of zero weight plays no part, and may be NaN.
  std::vector<Number> counted;
  if (samples.count() < points.size() && values.size() % points.size() == 0) {
    counted.assign(values.begin(), values.end());
    for (std::size_t k = 0; k < counted.size(); ++k) {
      if (samples.weight(k / (values.size() / points.size())) == 0) counted[k] = 0;
    }
    values = counted;
  }
  std::vector<Number> coefficients(
      result_size(values, points.size(), "values", harmonic_count(order), options));
  Analysis analysis(samples, order, options);
  if (analysis.is_projection()) {
    map_columns(
        parts_of(values), points.size(), parts_of(std::span(coefficients)),
        [&](std::span<const double> in, std::span<double> out) { analysis.project(in, out); });
  } else {
    fit_columns(analysis, values, points.size(), std::span(coefficients));
  }
  convert(std::span(coefficients), order, options.convention, false);
  return coefficients;
}

template <class Number>
std::vector<Number> synthesised(std::span<const Vec3> points, std::span<const Number> coefficients,
                                int order, const HarmonicOptions& options) {
  check_order(order);
  check_threads(options.threads);
  const ScopedThreads threads(options.threads);
  const Samples samples(points, options);
  std::vector<Number> values(
      result_size(coefficients, harmonic_count(order), "coefficients", points.size(), options));
  std::vector<Number> orthonormal(coefficients.begin(), coefficients.end());
  convert(std::span(orthonormal), order, options.convention, true);
  HarmonicMap map(samples.points(), order, options.proceed);
  map_columns(parts_of(std::span(orthonormal)), harmonic_count(order), parts_of(std::span(values)),
              [&](std::span<const double> in, std::span<double> out) { map.apply(in, out); });
  return values;
}

}  // namespace

std::vector<double> analyse(std::span<const Vec3> points, std::span<const double> values, int order,
                            const HarmonicOptions& options) {
  return analysed(points, values, order, options);
}

std::vector<Complex> analyse(std::span<const Vec3> points, std::span<const Complex> values,
                             int order, const HarmonicOptions& options) {
  return analysed(points, values, order, options);
}

std::vector<double> synthesise(std::span<const Vec3> points, std::span<const double> coefficients,
                               int order, const HarmonicOptions& options) {
  return synthesised(points, coefficients, order, options);
}

std::vector<Complex> synthesise(std::span<const Vec3> points, std::span<const Complex> coefficients,
                                int order, const HarmonicOptions& options) {
  return synthesised(points, coefficients, order, options);
}

int exact_degree_of(const Design& design) {
  const Report& report = design.report;
  const bool is_its_report = !are_unequal(design.weights) || report.weighted;
  return is_its_report && report.residual <= target_residual(report.degree) ? report.degree : 0;
}

}  // namespace tdesign
