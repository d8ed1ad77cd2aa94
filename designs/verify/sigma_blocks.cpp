#include "tdesign/designs/verify/sigma_blocks.hpp"

#include <Eigen/Core>
#include <complex>
#include <numbers>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/kernels/zonal_rows.hpp"
#include "tdesign/lib/dense/lanczos.hpp"
#include "tdesign/lib/dense/panel_factor.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// One block B. T is double if twice its c is a multiple of the fold, since real harmonics then do.
template <class T>
class BasisBlock {
 public:
  BasisBlock(const AxialOrbits& orbits, int degree, int c)
      : turns_(orbits.arrangement.group().elements),
        fold_(orbits.fold()),
        degree_(degree),
        c_(c),
        points_(orbits.representatives),
        orbits_(points_.size()),
        largest_(largest_eigenvalue(degree, orbits.arrangement.size())) {
    if (c == 0) std::ranges::copy(orbits.arrangement.kept.points(), std::back_inserter(points_));
    for (int l = 0; l <= degree; ++l) {
      for (int m = -l; m <= l; ++m) {
        if ((m - c) % fold_ == 0) harmonics_.push_back({l * (l + 1), m});
      }
    }
  }

  std::size_t rows() const { return harmonics_.size(); }
  std::size_t columns() const { return points_.size(); }

  /// The least singular value, from the smaller of B'B and BB'.
  std::optional<double> least(const std::function<bool()>& proceed) const {
    const std::size_t size = std::min(rows(), columns());
    if (size == 0) return HUGE_VAL;
    PanelFactor<T> gram(size);
    if (is_tall()) {
      fill_by_kernel(gram);
    } else {
      for_each_part([&](std::size_t /*first*/, const auto& part) {
        gram.add_gram({part.data(), static_cast<std::size_t>(part.size())});
      });
    }
    // The ridge outweighs the rounding errors, so that even a tiny eigenvalue leaves a factor.
    const double ridge = gram_resolution / 10 * largest_;
    for (std::size_t i = 0; i < size; ++i) gram(i, i) += ridge;
    if (!gram.factorise(proceed)) return std::nullopt;
    const double eigenvalue =
        1 / largest_of_inverse(reals * size, [&](std::span<double> v) { solve(gram, v); }) - ridge;
    if (eigenvalue > 1e-7 * largest_) return std::sqrt(eigenvalue);

    // Rounding has cost a small eigenvalue some digits. The block's product with its eigenvector
    // has them all. That vector can be trusted if any start leads to it.
    const Vector v = weakest_vector(gram, size, 1);
    const bool is_alone = std::abs(v.dot(weakest_vector(gram, size, 2))) > 1 - 1e-8;
    if (const double sigma = is_alone ? length_of_product(v) : 0; sigma * sigma > 1e-16 * largest_)
      return sigma;
    if (eigenvalue > gram_resolution * largest_) return std::sqrt(eigenvalue);
    return std::nullopt;
  }

 private:
  using Vector = Eigen::VectorX<T>;
  static constexpr std::size_t reals = std::is_same_v<T, double> ? 1 : 2;

  bool is_tall() const { return rows() >= columns(); }

  /// A pole is its own image under every turn, but counts only once.
  double share(std::size_t j) const { return j < orbits_ ? 1 : 1 / std::sqrt(fold_); }

  static T as_entry(std::complex<double> z) {
    if constexpr (reals == 1) {
      return z.real();
    } else {
      return z;
    }
  }

  /// Entry (i, j) of B'B is the sum over the turns g by an angle a of exp(-i c a) K(x_i . g x_j).
  void fill_by_kernel(PanelFactor<T>& gram) const {
    const ZonalSeries kernel = ZonalSeries::reproducing_kernel(degree_);
    const Columns all(points_);
    parallel_ranges(columns(), 16, columns() > 200, [&](std::size_t begin, std::size_t end) {
      std::vector<double> values(columns() + Columns::padding);
      for (std::size_t j = begin; j < end; ++j) {
        T* const column = &gram(j, j);
        for (const Isometry& g : turns_) {
          zonal_row(kernel, g(points_[j]), all, j, values.data());
          if (&g == turns_.data()) values[j] = kernel.at_one();
          const T phase = as_entry(std::polar(share(j), -c_ * azimuth(g({1, 0, 0}))));
          for (std::size_t i = j; i < columns(); ++i) column[i - j] += phase * values[i];
        }
        for (std::size_t i = std::max(j, orbits_); i < columns(); ++i) column[i - j] *= share(i);
      }
    });
  }

  /// Calls `visit(first, part)` on the columns of B, a few at a time.
  template <class Visit>
  void for_each_part(const Visit& visit) const {
    constexpr std::size_t most = 256;
    for (std::size_t first = 0; first < columns(); first += most) {
      const auto points = std::span(points_).subspan(first, std::min(most, columns() - first));
      std::vector<double> y(harmonic_count(degree_) * points.size());
      basis_matrix(degree_, points, y);
      Eigen::MatrixX<T> part(rows(), points.size());
      for (std::size_t j = 0; j < points.size(); ++j) {
        T* entry = part.data() + j * rows();
        const double scale = std::sqrt(fold_) * share(first + j);
        for (const auto [zonal, m] : harmonics_) {
          const double* const at = &y[j * harmonic_count(degree_) + zonal];
          const std::complex<double> joined(at[std::abs(m)], m > 0 ? at[-m] : -at[m]);
          *entry++ = scale * (reals == 1 ? at[m] : as_entry(joined / std::numbers::sqrt2));
        }
      }
      visit(first, part);
    }
  }

  static void solve(const PanelFactor<T>& factor, std::span<double> v) {
    const std::span entries(reinterpret_cast<T*>(v.data()), v.size() / reals);
    factor.solve_lower(entries);
    factor.solve_upper(entries);
  }

  /// The eigenvector of the least eigenvalue, by inverse iteration from a random start.
  static Vector weakest_vector(const PanelFactor<T>& factor, std::size_t size, std::uint64_t seed) {
    std::vector<double> entries = random_vector(reals * size, seed);
    auto v = Vector::Map(reinterpret_cast<T*>(entries.data()), static_cast<Eigen::Index>(size));
    for (int step = 0; step < 8; ++step) {
      solve(factor, entries);
      v.normalize();
    }
    return v;
  }

  /// The length of B v or of B'v, whichever fits the shorter side.
  double length_of_product(const Vector& v) const {
    Vector product = Vector::Zero(static_cast<Eigen::Index>(std::max(rows(), columns())));
    for_each_part([&](Eigen::Index first, const Eigen::MatrixX<T>& part) {
      for (Eigen::Index j = 0; j < part.cols(); ++j) {
        if (is_tall()) {
          product += v[first + j] * part.col(j);
        } else {
          product[first + j] = part.col(j).dot(v);
        }
      }
    });
    return product.norm();
  }

  struct Harmonic {
    int zonal, m;  ///< The row of order 0 in its degree, and its own order.
  };

  const std::vector<Isometry>& turns_;
  int fold_, degree_, c_;
  Points points_;  ///< One of each orbit, and then any poles.
  std::size_t orbits_;
  double largest_;
  std::vector<Harmonic> harmonics_;
};

}  // namespace

BlockCost cost_of_blocks(int degree, std::size_t points, int fold) {
  const double rows = static_cast<double>(harmonic_count(degree)) / fold,
               columns = static_cast<double>(points) / fold, size = std::min(rows, columns);
  // A complex block takes four times the arithmetic of a real one.
  const int blocks = fold / 2 + 1, complex_blocks = (fold - 1) / 2,
            work = blocks + 3 * complex_blocks;
  const double building = columns <= rows ? blocks * fold * (degree + 500.0)
                                          : work * columns + 150 * blocks * fold * columns / size;
  return {size * size * (building + work * size / 3) / flop_rate,
          (fold > 2 ? 8 : 4) * size * (size + 1024) + 2048 * (fold + 2) * rows};
}

std::optional<double> sigma_by_blocks(const AxialOrbits& orbits, int degree,
                                      const std::function<bool()>& proceed) {
  const auto harmonics = static_cast<double>(harmonic_count(degree)),
             points = static_cast<double>(orbits.arrangement.size());
  const auto least_of = [&](const auto& block) -> std::optional<double> {
    // The matrix has full rank only if each block has its shorter side where the whole has.
    if (block.rows() < block.columns() && harmonics >= points) return 0;
    if (block.rows() > block.columns() && harmonics <= points) return 0;
    return block.least(proceed);
  };
  double least = HUGE_VAL;
  for (int c = 0; 2 * c <= orbits.fold() && least > 0; ++c) {
    const auto own = 2 * c % orbits.fold() == 0
                         ? least_of(BasisBlock<double>(orbits, degree, c))
                         : least_of(BasisBlock<std::complex<double>>(orbits, degree, c));
    if (!own) return std::nullopt;
    least = std::min(least, *own);
  }
  return least;
}

double largest_eigenvalue(int degree, std::size_t points) {
  return 3 * static_cast<double>(std::max(points, harmonic_count(degree))) / (4 * std::numbers::pi);
}

double largest_of_inverse(std::size_t size, const std::function<void(std::span<double>)>& solve) {
  const auto apply = [&](std::span<const double> in, std::span<double> out) {
    std::ranges::copy(in, out.begin());
    solve(out);
  };
  const auto settled = [](const RitzBounds& b) {
    return !(b.largest.error > 1e-6 * b.largest.value);
  };
  return lanczos(apply, random_vector(size), settled).largest.value;
}

std::vector<double> random_vector(std::size_t size, std::uint64_t seed) {
  Random random(seed);
  std::vector<double> v(size);
  for (double& entry : v) entry = random.uniform() - 0.5;
  return v;
}

}  // namespace tdesign
