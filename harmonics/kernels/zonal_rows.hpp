// One row at a time of the dense matrices that a zonal kernel k gives.
#pragma once

#include "tdesign/harmonics/kernels/columns.hpp"
#include "tdesign/harmonics/zonal_series.hpp"
#include "tdesign/harmonics/zonal_table.hpp"

namespace tdesign {

/// values[j] = k(p . x_j) for j from `begin`. `values` is padded like the columns.
void zonal_row(const ZonalSeries& kernel, Vec3 p, const Columns& points, std::size_t begin,
               double* values);

/// Points, each with a basis u, v of its tangent plane.
struct FramedColumns {
  Columns points, u, v;
};

/// Mixed second derivatives of k(p . x_j); `uv` is along u at p and along v at x_j.
struct CurvatureRows {
  explicit CurvatureRows(std::size_t size) : uu(size + Columns::padding), uv(uu), vu(uu), vv(uu) {}
  std::vector<double> uu, uv, vu, vv;
};

struct FramedPoint {
  Vec3 point;
  TangentFrame frame;
};

/// Sums k''(z) (a . x_j)(p . b) + k'(z) (a . b) over one or more images p of a point. Here
/// z = p . x_j, a and b are the tangents at p and at x_j, and j runs from `begin`. The table has k'
/// and k''.
CurvatureRows curvature_rows(const ZonalTable& table, std::span<const FramedPoint> images,
                             const FramedColumns& others, std::size_t begin);

/// k(p . x_j) and its first derivatives; `uw` is along u at p, and `wu` along u at x_j.
struct WeightRows {
  explicit WeightRows(std::size_t size)
      : ww(size + Columns::padding), uw(ww), vw(ww), wu(ww), wv(ww) {}
  std::vector<double> ww, uw, vw, wu, wv;
};

/// Adds k(z), k'(z) (a . x_j) and k'(z) (p . b), in the terms of curvature_rows. The table has
/// k and k'.
void add_weight_rows(const ZonalTable& table, Vec3 p, const TangentFrame& frame,
                     const FramedColumns& others, std::size_t begin, WeightRows& rows);

}  // namespace tdesign
