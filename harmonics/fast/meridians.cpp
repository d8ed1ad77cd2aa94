#include "tdesign/harmonics/fast/meridians.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr int block_orders = OrderShare::block;

/// Calls `visit(j, mirror, orders)` on a block's orders in each member's rows. The row lies at cell
/// j of a meridian's circle, and beyond the poles at cell `mirror`.
template <class Real, class Visit>
void along_column(const RowSpectra<Real>& rows, int k, int length, const Visit& visit) {
  for (int member = 0; member < static_cast<int>(rows.rows().size()); ++member) {
    const RowRange range = rows.rows()[member];
    std::complex<Real>* orders = rows.column(k, member);
    for (int r = range.first; r < range.end; ++r, orders += block_orders) {
      const int cell = r - Grid::row_margin;
      const int j = cell < 0 ? cell + length : cell >= length ? cell - length : cell;
      visit(j, j == 0 ? 0 : length - j, orders);
    }
  }
}

}  // namespace

/// One thread's arrays, each as long as the grid.
template <class Real>
struct Meridians<Real>::Workspace {
  Complex* circles[block_orders];
  Complex *first, *second;
  int worker;
};

template <class Real>
Meridians<Real>::Meridians(int degree, int fold, int circle, const Grid& grid, const Window& window)
    : degree_(degree), fold_(fold), circle_(circle), grid_(grid), deconvolution_(degree + 1) {
  for (int k = 0; k <= degree; ++k)
    deconvolution_[k] =
        static_cast<Real>(1 / window.spectrum(static_cast<double>(k) / grid.length));
  resampler_ = fft_makers<Real>().resampler(circle, grid.length, deconvolution_);
}

template <class Real>
template <class Work>
void Meridians<Real>::for_each_block(const OrderShare& share, const Work& work) {
  const std::size_t stride = std::max(grid_.length, circle_) / 8 * 8 + 24;
  const int circle_count = block_orders / orders_in_circle();
  workspace_.reserve(stride * (circle_count + 2) * thread_count());
  run_tasks(share.own_blocks(), [&](std::size_t k, int worker) {
    Complex* next = &workspace_[stride * (circle_count + 2) * worker];
    Workspace space{{}, next, next + stride, worker};
    for (int p = 0; p < circle_count; ++p) space.circles[p] = next + (p + 2) * stride;
    work(static_cast<int>(k), space);
  });
}

/// Everything that scales a whole order: the window in phi, the ring FFT's length,
/// the half from parting even and odd, and `beyond_zero` for m > 0.
template <class Real>
Real Meridians<Real>::order_factor(int m, double beyond_zero) const {
  if (!is_order(m)) return 0;
  return static_cast<Real>(deconvolution_[m] / (2.0 * circle_) * (m == 0 ? 1 : beyond_zero));
}

template <class Real>
void Meridians<Real>::to_rows(const AtRings& fill, const RowSpectra<Real>& rows) {
  const int half = circle_ / 2, step = grid_.periods, each = orders_in_circle();
  for_each_block(rows.share(), [&](int k, const Workspace& space) {
    for (int p = 0; p < block_orders / each; ++p) {
      Complex* const circle = space.circles[p];
      const int m = rows.share().first_order(k) + p * each * step, next = partner_of(m);
      if (!is_order(m) && !is_order(next)) {
        std::fill_n(circle, circle_, 0);
        continue;
      }

      Complex *even = space.first, *odd = space.second;
      for (const auto& [order, rings] : {std::pair(m, even), std::pair(next, odd)}) {
        if (is_order(order)) {
          fill(order, rings, space.worker);
        } else {
          std::fill_n(rings, half + 1, 0);
        }
      }
      // Real harmonics carry sqrt(2), and the real FFT that follows counts each order twice.
      const Real even_factor = order_factor(m, 1 / std::numbers::sqrt2);
      const Real odd_factor = order_factor(next, 1 / std::numbers::sqrt2);
      for (const int pole : {0, half}) circle[pole] = even[pole] * even_factor;
      for (int j = 1; j < half; ++j) {
        const Complex a = even[j] * even_factor, b = odd[j] * odd_factor;
        circle[j] = a + b;
        circle[circle_ - j] = a - b;
      }
    }
    resampler_->resample(std::span(space.circles).first(block_orders / each), true);
    if (each == 1) {
      return along_column(rows, k, grid_.length, [space](int j, int /*mirror*/, Complex* orders) {
        for (int p = 0; p < block_orders; ++p) orders[p] = Real{2} * space.circles[p][j];
      });
    }
    along_column(rows, k, grid_.length, [space](int j, int mirror, Complex* orders) {
      for (int p = 0; p < block_orders / 2; ++p) {
        const Complex here = space.circles[p][j], there = space.circles[p][mirror];
        orders[2 * p] = here + there;
        orders[2 * p + 1] = here - there;
      }
    });
  });
}

template <class Real>
void Meridians<Real>::to_rings(const RowSpectra<Real>& rows, const AtRings& read) {
  const int half = circle_ / 2, step = grid_.periods, each = orders_in_circle();
  for_each_block(rows.share(), [&](int k, const Workspace& space) {
    for (int p = 0; p < block_orders / each; ++p) std::fill_n(space.circles[p], grid_.length, 0);
    if (each == 1) {
      // The half that is left out is the mirror image, which the even part restores.
      along_column(rows, k, grid_.length, [space](int j, int /*mirror*/, const Complex* orders) {
        for (int p = 0; p < block_orders; ++p) space.circles[p][j] += Real{2} * orders[p];
      });
    } else {
      along_column(rows, k, grid_.length, [space](int j, int mirror, const Complex* orders) {
        for (int p = 0; p < block_orders / 2; ++p) {
          const Complex even = orders[2 * p], odd = orders[2 * p + 1];
          space.circles[p][j] += even + odd;
          space.circles[p][mirror] += even - odd;
        }
      });
    }
    resampler_->resample(std::span(space.circles).first(block_orders / each), false);
    for (int p = 0; p < block_orders / each; ++p) {
      Complex* const circle = space.circles[p];
      const int m = rows.share().first_order(k) + p * each * step, next = partner_of(m);
      if (!is_order(m) && !is_order(next)) continue;
      Complex *even = space.first, *odd = space.second;
      const Real even_factor = order_factor(m, std::numbers::sqrt2);
      const Real odd_factor = order_factor(next, std::numbers::sqrt2);
      for (const int pole : {0, half}) {
        even[pole] = circle[pole] * even_factor;
        odd[pole] = 0;
      }
      for (int j = 1; j < half; ++j) {
        const Complex here = circle[j], there = circle[circle_ - j];
        even[j] = (here + there) * even_factor;
        odd[j] = (here - there) * odd_factor;
      }
      if (is_order(m)) read(m, even, space.worker);
      if (is_order(next)) read(next, odd, space.worker);
    }
  });
}

template class Meridians<double>;
template class Meridians<float>;

}  // namespace tdesign
