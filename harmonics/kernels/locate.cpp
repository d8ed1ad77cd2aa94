#include <algorithm>
#include <numbers>

#include "tdesign/harmonics/kernels/gridding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/locate.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

/// Stores the cell and offset of the angle atan2(y, x), on a circle of `length` cells. Whole
/// quadrants are counted apart, so that the rounding error is that of an angle below pi / 4.
HWY_INLINE void place(Vec y, Vec x, double length, double* cell, double* offset) {
  const Vec ax = hn::Abs(x), ay = hn::Abs(y), zero = splat(0);
  const Vec ratio = hn::Div(hn::Min(ax, ay), hn::Max(hn::Max(ax, ay), splat(1e-300)));
  Vec rest = hn::Mul(hn::Atan(tag, ratio), splat(length / (2 * std::numbers::pi))), whole = zero;
  const auto reflect = [&](auto where, double about) HWY_ATTR {
    whole = hn::IfThenElse(where, hn::Sub(splat(about), whole), whole);
    rest = hn::IfThenElse(where, hn::Neg(rest), rest);
  };
  reflect(hn::Gt(ay, ax), length / 4);
  reflect(hn::Lt(x, zero), length / 2);
  reflect(hn::Lt(y, zero), length);
  const Vec below = hn::Floor(rest), sum = hn::Add(whole, below);
  // The test also sends a NaN to cell 0, where it can do no harm.
  store(hn::IfThenElseZero(hn::Lt(sum, splat(length)), sum), cell);
  store(hn::MulSub(splat(2), hn::Sub(rest, below), splat(1)), offset);
}

template <class Real>
void locate_nodes(const Grid& grid, std::span<const Vec3> points, std::size_t begin,
                  std::size_t end, Node<Real>* nodes, std::uint32_t* bins) {
  constexpr std::size_t batch = 64;
  const std::uint32_t tiles = grid.tiles();
  double x[batch] = {}, y[batch] = {}, z[batch] = {};
  double row[batch], row_offset[batch], column[batch], column_offset[batch];
  for (std::size_t first = begin; first < end; first += batch) {
    const std::size_t count = std::min(batch, end - first);
    for (std::size_t i = 0; i < count; ++i) {
      x[i] = points[first + i].x;
      y[i] = -points[first + i].y;
      z[i] = points[first + i].z;
    }
    for (std::size_t i = 0; i < batch; i += lanes) {
      const Vec vx = load(x + i), vy = load(y + i);
      const Vec sine = hn::Sqrt(hn::MulAdd(vx, vx, hn::Mul(vy, vy)));
      place(sine, load(z + i), grid.length, row + i, row_offset + i);
      place(vy, vx, grid.length, column + i, column_offset + i);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto r = static_cast<std::uint32_t>(row[i]);
      auto c = static_cast<std::uint32_t>(column[i]);
      if (grid.periods > 1) c %= grid.columns();
      nodes[first + i] = {static_cast<Real>(row_offset[i]), static_cast<Real>(column_offset[i]),
                          static_cast<std::uint32_t>(first + i),
                          c * Grid::band_rows + r % Grid::band_rows};
      bins[first + i] = r / Grid::band_rows * tiles + c / Grid::tile_columns;
    }
  }
}

constexpr auto& locate_double = locate_nodes<double>;
constexpr auto& locate_float = locate_nodes<float>;

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(locate_double);
HWY_EXPORT(locate_float);

void locate(const Grid& grid, std::span<const Vec3> points, std::size_t begin, std::size_t end,
            Node<double>* nodes, std::uint32_t* bins) {
  HWY_DYNAMIC_DISPATCH(locate_double)(grid, points, begin, end, nodes, bins);
}

void locate(const Grid& grid, std::span<const Vec3> points, std::size_t begin, std::size_t end,
            Node<float>* nodes, std::uint32_t* bins) {
  HWY_DYNAMIC_DISPATCH(locate_float)(grid, points, begin, end, nodes, bins);
}

}  // namespace tdesign
#endif
