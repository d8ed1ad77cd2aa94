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
    double pieces[size], x[size], squares[size], halves[size][4];
    for (std::size_t k = 0; k < count; k += lanes) {
      const Vec z = dots(p, points, begin + k);
      // The comparison also keeps a NaN from becoming an index.
      const Vec square =
          hn::IfThenElseZero(hn::Lt(hn::Abs(z), splat(1)), hn::Sub(splat(1), hn::Abs(z)));
      const Vec place = hn::MulAdd(splat(table.density()), hn::Sqrt(square),
                                   hn::IfThenElseZero(hn::Lt(z, splat(0)), splat(table.south())));
      const Vec piece = hn::Floor(place), argument = hn::Sub(hn::Sub(place, piece), splat(0.5));
      store(piece, pieces + k);
      store(argument, x + k);
      store(hn::Mul(argument, argument), squares + k);
    }
    // The odd and the even halves of both polynomials make four sums in the argument's square.
    using Four = Lanes<double, 4>;
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t which = 0; which < 4; which += Four::count) {
        const double* c = table.piece(static_cast<int>(pieces[k])) + which;
        auto sum = Four::load(c);
#pragma GCC unroll 4
        for (int n = 1; n < ZonalTable::terms / 2; ++n)
          sum = hn::MulAdd(sum, Four::splat(squares[k]), Four::load(c + 4 * n));
        Four::store(sum, halves[k] + which);
      }
    }
    for (std::size_t k = 0; k < count; ++k) {
      first[k] = halves[k][0] * x[k] + halves[k][2];
      second[k] = halves[k][1] * x[k] + halves[k][3];
    }
  }
};

/// The sum over the images is a vector for each tangent at p, which needs only x_j. So the tangents
/// at x_j come in once, and a block's sums stay in the first cache.
void curvature_kernel(const ZonalTable& table, std::span<const FramedPoint> images,
                      const FramedColumns& others, std::size_t begin, CurvatureRows& rows) {
  Block block;
  for (std::size_t end = begin; begin < others.points.size; begin = end) {
    double sums[2][3][Block::size] = {};
    for (const FramedPoint& image : images) {
      const Vec3 p = image.point;
      end = block.look_up(table, p, others.points, begin);
      const auto add = [&](Vec3 a, auto& sum) HWY_ATTR {
        for (std::size_t k = 0; k < end - begin; k += lanes) {
          const Vec k1 = load(block.first + k);
          const Vec along = hn::Mul(load(block.second + k), dots(a, others.points, begin + k));
          const auto add_entry = [&](double of_p, double of_a, double* to) HWY_ATTR {
            store(hn::MulAdd(along, splat(of_p), hn::MulAdd(k1, splat(of_a), load(to))), to);
          };
          add_entry(p.x, a.x, sum[0] + k);
          add_entry(p.y, a.y, sum[1] + k);
          add_entry(p.z, a.z, sum[2] + k);
        }
      };
      add(image.frame.u, sums[0]);
      add(image.frame.v, sums[1]);
    }
    const auto project = [&](const auto& sum, const Columns& b, std::vector<double>& row) HWY_ATTR {
      for (std::size_t j = begin, k = 0; j < end; j += lanes, k += lanes)
        store(dot3(load(sum[0] + k), load(sum[1] + k), load(sum[2] + k), load(&b.x[j]),
                   load(&b.y[j]), load(&b.z[j])),
              &row[j]);
    };
    project(sums[0], others.u, rows.uu);
    project(sums[0], others.v, rows.uv);
    project(sums[1], others.u, rows.vu);
    project(sums[1], others.v, rows.vv);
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
HWY_EXPORT(curvature_kernel);
HWY_EXPORT(weight_rows);

void zonal_row(const ZonalSeries& kernel, Vec3 p, const Columns& points, std::size_t begin,
               double* values) {
  HWY_DYNAMIC_DISPATCH(value_row)(kernel, p, points, begin, values);
}

CurvatureRows curvature_rows(const ZonalTable& table, std::span<const FramedPoint> images,
                             const FramedColumns& others, std::size_t begin) {
  CurvatureRows rows(others.points.size);
  HWY_DYNAMIC_DISPATCH(curvature_kernel)(table, images, others, begin, rows);
  return rows;
}

void add_weight_rows(const ZonalTable& table, Vec3 p, const TangentFrame& frame,
                     const FramedColumns& others, std::size_t begin, WeightRows& rows) {
  HWY_DYNAMIC_DISPATCH(weight_rows)(table, p, frame, others, begin, rows);
}

}  // namespace tdesign
#endif
