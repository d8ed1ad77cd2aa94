#include "tdesign/harmonics/fast/meridians.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr int block_orders = RowSpectra::block, circle_count = block_orders / 2;

int wrap(int j, int length) { return j < 0 ? j + length : j >= length ? j - length : j; }

}  // namespace

/// One thread's arrays, each as long as the grid.
struct Meridians::Workspace {
  Complex* circles[circle_count];
  Complex *first, *second;
};

Meridians::Meridians(int degree, int circle, const Grid& grid, const Window& window, const Fft& fft)
    : degree_(degree),
      circle_(circle),
      grid_(grid),
      grid_fft_(fft),
      ring_fft_(circle),
      deconvolution_(degree + 1) {
  for (int k = 0; k <= degree; ++k) {
    deconvolution_[k] = 1 / window.spectrum(static_cast<double>(k) / grid.length);
  }
}

template <class Work>
void Meridians::for_each_block(int blocks, const Work& work) {
  const std::size_t stride = std::max(grid_.length, circle_) / 4 * 4 + 20;
  workspace_.reserve(stride * (circle_count + 2) * thread_count());
  run_tasks(blocks, [&](std::size_t b, int worker) {
    Complex* next = &workspace_[stride * (circle_count + 2) * worker];
    Workspace space{{}, next, next + stride};
    for (int p = 0; p < circle_count; ++p) space.circles[p] = next + (p + 2) * stride;
    work(static_cast<int>(b), space);
  });
}

/// Copies frequencies -degree..degree between two FFT lengths, dividing out the window.
void Meridians::refilter(const Complex* from, int from_length, Complex* to, int to_length) const {
  to[0] = from[0] * deconvolution_[0];
  for (int k = 1; k <= degree_; ++k) {
    to[k] = from[k] * deconvolution_[k];
    to[to_length - k] = from[from_length - k] * deconvolution_[k];
  }
  std::fill(to + degree_ + 1, to + to_length - degree_, 0);
}

/// Everything that scales a whole order: the window in phi, the ring FFT's length,
/// the half from parting even and odd, and `beyond_zero` for m > 0.
double Meridians::order_factor(int m, double beyond_zero) const {
  if (m > degree_) return 0;
  return deconvolution_[m] / (2 * circle_) * (m == 0 ? 1 : beyond_zero);
}

void Meridians::to_rows(const RingTransform& rings, const RowSpectra& rows) {
  for_each_block(rows.blocks(), [&](int b, const Workspace& space) {
    double factor[block_orders];
    // Real harmonics carry sqrt(2), and the real FFT that follows counts each order twice.
    for (int k = 0; k < block_orders; ++k)
      factor[k] = order_factor(b * block_orders + k, 1 / std::numbers::sqrt2);
    for (int j = 0; j <= circle_ / 2; ++j) {
      const Complex* ring = rings.ring(j) + static_cast<std::ptrdiff_t>(b) * block_orders;
      const bool pole = j == 0 || j == circle_ / 2;
      for (int k = 0; k < block_orders; k += 2) {
        const Complex even = ring[k] * factor[k], odd = pole ? 0 : ring[k + 1] * factor[k + 1];
        space.circles[k / 2][j] = even + odd;
        space.circles[k / 2][wrap(-j, circle_)] = even - odd;
      }
    }
    for (Complex* circle : space.circles) {
      ring_fft_.forward(circle, space.first);
      refilter(space.first, circle_, space.second, grid_.length);
      grid_fft_.backward(space.second, circle);
    }
    for (int r = 0; r < grid_.rows(); ++r) {
      const int j = wrap(r - Grid::row_margin, grid_.length), mirror = wrap(-j, grid_.length);
      Complex* row = rows.at(b, r);
      for (int k = 0; k < block_orders; k += 2) {
        const Complex* circle = space.circles[k / 2];
        row[k] = circle[j] + circle[mirror];
        row[k + 1] = circle[j] - circle[mirror];
      }
    }
  });
}

void Meridians::to_rings(const RowSpectra& rows, const RingTransform& rings) {
  for_each_block(rows.blocks(), [&](int b, const Workspace& space) {
    double factor[block_orders];
    for (int k = 0; k < block_orders; ++k)
      factor[k] = order_factor(b * block_orders + k, std::numbers::sqrt2);
    for (Complex* circle : space.circles) std::fill_n(circle, grid_.length, 0);
    for (int r = 0; r < grid_.rows(); ++r) {
      const int j = wrap(r - Grid::row_margin, grid_.length), mirror = wrap(-j, grid_.length);
      const Complex* row = rows.at(b, r);
      for (int k = 0; k < block_orders; k += 2) {
        const Complex even = row[k] * factor[k], odd = row[k + 1] * factor[k + 1];
        space.circles[k / 2][j] += even + odd;
        space.circles[k / 2][mirror] += even - odd;
      }
    }
    for (Complex* circle : space.circles) {
      grid_fft_.forward(circle, space.first);
      refilter(space.first, grid_.length, space.second, circle_);
      ring_fft_.backward(space.second, circle);
    }
    for (int j = 0; j <= circle_ / 2; ++j) {
      Complex* ring = rings.ring(j) + static_cast<std::ptrdiff_t>(b) * block_orders;
      const bool pole = j == 0 || j == circle_ / 2;
      for (int k = 0; k < block_orders; k += 2) {
        const Complex here = space.circles[k / 2][j];
        const Complex there = space.circles[k / 2][wrap(-j, circle_)];
        ring[k] = pole ? here : here + there;
        ring[k + 1] = here - there;
      }
    }
  });
}

}  // namespace tdesign
