#include "tdesign/harmonics/kernels/zonal_rows.hpp"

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

void curvature_rows(const ZonalSeries& slope, const ZonalSeries& curvature, Vec3 p,
                    const TangentFrame& frame, const FramedColumns& others, std::size_t begin,
                    CurvatureRows& rows) {
  for (std::size_t first = begin; first < others.points.size; first += chains * lanes) {
    Vec z[chains], k1[chains], k2[chains];
    for (std::size_t c = 0; c < chains; ++c) z[c] = dots(p, others.points, first + c * lanes);
    chebyshev_pair(slope.coefficients(), curvature.coefficients(), z, k1, k2);
    for (std::size_t c = 0, j = first; c < chains; ++c, j += lanes) {
      const Vec ux = hn::Mul(k2[c], dots(frame.u, others.points, j));
      const Vec vx = hn::Mul(k2[c], dots(frame.v, others.points, j));
      const Vec pu = dots(p, others.u, j), pv = dots(p, others.v, j);
      const auto add = [&](std::vector<double>& row, Vec ax, Vec pb, Vec ab) HWY_ATTR {
        store(hn::MulAdd(ax, pb, hn::MulAdd(k1[c], ab, load(&row[j]))), &row[j]);
      };
      add(rows.uu, ux, pu, dots(frame.u, others.u, j));
      add(rows.uv, ux, pv, dots(frame.u, others.v, j));
      add(rows.vu, vx, pu, dots(frame.v, others.u, j));
      add(rows.vv, vx, pv, dots(frame.v, others.v, j));
    }
  }
}

void weight_rows(const ZonalSeries& kernel, const ZonalSeries& slope, Vec3 p,
                 const TangentFrame& frame, const FramedColumns& others, std::size_t begin,
                 WeightRows& rows) {
  for (std::size_t first = begin; first < others.points.size; first += chains * lanes) {
    Vec z[chains], k0[chains], k1[chains];
    for (std::size_t c = 0; c < chains; ++c) z[c] = dots(p, others.points, first + c * lanes);
    chebyshev_pair(kernel.coefficients(), slope.coefficients(), z, k0, k1);
    for (std::size_t c = 0, j = first; c < chains; ++c, j += lanes) {
      const auto add = [&](std::vector<double>& row, Vec along)
                           HWY_ATTR { store(hn::MulAdd(k1[c], along, load(&row[j])), &row[j]); };
      store(hn::Add(k0[c], load(&rows.ww[j])), &rows.ww[j]);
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

void add_curvature_rows(const ZonalSeries& slope, const ZonalSeries& curvature, Vec3 p,
                        const TangentFrame& frame, const FramedColumns& others, std::size_t begin,
                        CurvatureRows& rows) {
  HWY_DYNAMIC_DISPATCH(curvature_rows)(slope, curvature, p, frame, others, begin, rows);
}

void add_weight_rows(const ZonalSeries& kernel, const ZonalSeries& slope, Vec3 p,
                     const TangentFrame& frame, const FramedColumns& others, std::size_t begin,
                     WeightRows& rows) {
  HWY_DYNAMIC_DISPATCH(weight_rows)(kernel, slope, p, frame, others, begin, rows);
}

}  // namespace tdesign
#endif
