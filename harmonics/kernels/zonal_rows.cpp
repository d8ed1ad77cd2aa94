#include "tdesign/harmonics/kernels/zonal_rows.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/zonal_rows.cpp"
#include <hwy/foreach_target.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

constexpr std::size_t chains = lanes == 8 ? 4 : 3;

HWY_INLINE Vec dots(Vec3 a, const Columns& b, std::size_t j) {
  return dot3(splat(a.x), splat(a.y), splat(a.z), load(&b.x[j]), load(&b.y[j]), load(&b.z[j]));
}

void value_row(const ZonalSeries& kernel, Vec3 p, const Columns& points, std::size_t begin,
               double* values) {
  for (std::size_t j = begin; j < points.size; j += chains * lanes) {
    Vec z[chains], value[chains], unused[chains];
    for (std::size_t c = 0; c < chains; ++c) z[c] = dots(p, points, j + c * lanes);
    chebyshev_pair(kernel.coefficients(), kernel.coefficients(), z, value, unused);
    for (std::size_t c = 0; c < chains; ++c) store(value[c], values + j + c * lanes);
  }
}

/// The table's two values at p . x_j, for a block of points.
struct Block {
  static constexpr std::size_t size = 96;
  static_assert(size % (chains * lanes) == 0);
  double first[size], second[size];

  /// Fills whole vectors from j = `begin`, and returns the j that follows them.
  HWY_INLINE std::size_t look_up(const ZonalTable& table, Vec3 p, const Columns& points,
                                 std::size_t begin) {
    const std::size_t count = std::min(size, (points.size - begin + lanes - 1) / lanes * lanes);
    if (table.has_pieces()) {
      from_pieces(table, p, points, begin, count);
    } else {
      from_series(table, p, points, begin, count);
    }
    return begin + count;
  }

  HWY_INLINE void from_series(const ZonalTable& table, Vec3 p, const Columns& points,
                              std::size_t begin, std::size_t count) {
    for (std::size_t k = 0; k < count; k += chains * lanes) {
      Vec z[chains], a[chains], b[chains];
      for (std::size_t c = 0; c < chains; ++c) z[c] = dots(p, points, begin + k + c * lanes);
      chebyshev_pair(table.first().coefficients(), table.second().coefficients(), z, a, b);
      for (std::size_t c = 0; c < chains; ++c) {
        store(a[c], first + k + c * lanes);
        store(b[c], second + k + c * lanes);
      }
    }
  }

  HWY_INLINE void from_pieces(const ZonalTable& table, Vec3 p, const Columns& points,
                              std::size_t begin, std::size_t count) {
    double places[size];
    for (std::size_t k = 0; k < count; k += lanes) {
      const Vec z = dots(p, points, begin + k);
      // The comparison also keeps a NaN from becoming an index.
      const Vec square =
          hn::IfThenElseZero(hn::Lt(hn::Abs(z), splat(1)), hn::Sub(splat(1), hn::Abs(z)));
      store(hn::MulAdd(splat(table.density()), hn::Sqrt(square),
                       hn::IfThenElseZero(hn::Lt(z, splat(0)), splat(table.south()))),
            places + k);
    }
    using Pair = Lanes<double, 2>;
    for (std::size_t k = 0; k < count; ++k) {
      const int piece = static_cast<int>(places[k]);
      const auto x = Pair::splat(places[k] - piece - 0.5);
      double pair[2];
      for (std::size_t which = 0; which < 2; which += Pair::count) {
        const double* c = table.piece(piece) + which;
        auto sum = Pair::load(c);
#pragma GCC unroll 8
        for (int n = 1; n < ZonalTable::terms; ++n) sum = hn::MulAdd(sum, x, Pair::load(c + 2 * n));
        Pair::store(sum, pair + which);
      }
      first[k] = pair[0];
      second[k] = pair[1];
    }
  }
};

void curvature_rows(const ZonalTable& table, Vec3 p, const TangentFrame& frame,
                    const FramedColumns& others, std::size_t begin, CurvatureRows& rows) {
  const Vec3 u = frame.u, v = frame.v;
  Block block;
  for (std::size_t j = begin; j < others.points.size;) {
    const std::size_t end = block.look_up(table, p, others.points, j);
    for (std::size_t k = 0; j < end; j += lanes, k += lanes) {
      const Vec k1 = load(block.first + k), k2 = load(block.second + k);
      const Vec ux = hn::Mul(k2, dots(u, others.points, j));
      const Vec vx = hn::Mul(k2, dots(v, others.points, j));
      const Vec pu = dots(p, others.u, j), pv = dots(p, others.v, j);
      const Vec uu = dots(u, others.u, j), uv = dots(u, others.v, j), vu = dots(v, others.u, j),
                vv = dots(v, others.v, j);
      const auto add = [&](std::vector<double>& row, Vec ax, Vec pb, Vec ab) HWY_ATTR {
        store(hn::MulAdd(ax, pb, hn::MulAdd(k1, ab, load(&row[j]))), &row[j]);
      };
      add(rows.uu, ux, pu, uu);
      add(rows.uv, ux, pv, uv);
      add(rows.vu, vx, pu, vu);
      add(rows.vv, vx, pv, vv);
    }
  }
}

void weight_rows(const ZonalTable& table, Vec3 p, const TangentFrame& frame,
                 const FramedColumns& others, std::size_t begin, WeightRows& rows) {
  Block block;
  for (std::size_t j = begin; j < others.points.size;) {
    const std::size_t end = block.look_up(table, p, others.points, j);
    for (std::size_t k = 0; j < end; j += lanes, k += lanes) {
      const Vec k1 = load(block.second + k);
      const auto add = [&](std::vector<double>& row, Vec along)
                           HWY_ATTR { store(hn::MulAdd(k1, along, load(&row[j])), &row[j]); };
      store(hn::Add(load(block.first + k), load(&rows.ww[j])), &rows.ww[j]);
      add(rows.uw, dots(frame.u, others.points, j));
      add(rows.vw, dots(frame.v, others.points, j));
      add(rows.wu, dots(p, others.u, j));
      add(rows.wv, dots(p, others.v, j));
    }
  }
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(value_row);
HWY_EXPORT(curvature_rows);
HWY_EXPORT(weight_rows);

void zonal_row(const ZonalSeries& kernel, Vec3 p, const Columns& points, std::size_t begin,
               double* values) {
  HWY_DYNAMIC_DISPATCH(value_row)(kernel, p, points, begin, values);
}

void add_curvature_rows(const ZonalTable& table, Vec3 p, const TangentFrame& frame,
                        const FramedColumns& others, std::size_t begin, CurvatureRows& rows) {
  HWY_DYNAMIC_DISPATCH(curvature_rows)(table, p, frame, others, begin, rows);
}

void add_weight_rows(const ZonalTable& table, Vec3 p, const TangentFrame& frame,
                     const FramedColumns& others, std::size_t begin, WeightRows& rows) {
  HWY_DYNAMIC_DISPATCH(weight_rows)(table, p, frame, others, begin, rows);
}

}  // namespace tdesign
#endif
