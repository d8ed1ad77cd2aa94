#include "tdesign/designs/generate/solve/dense_model.hpp"

#include "tdesign/harmonics/pairwise_evaluator.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

DenseModel::DenseModel(int degree, const Unknowns& unknowns, Clearance clearance)
    : unknowns_(unknowns), clearance_(std::move(clearance)) {
  const Arrangement& arrangement = unknowns.arrangement();
  // Adding g and -g doubles the kernel's even degrees and cancels the odd ones.
  const bool inversion = arrangement.group().axial.inversion;
  for (const Isometry& g : arrangement.group().elements) {
    if (!inversion || g.determinant() > 0) elements_.push_back(g);
  }
  for (std::size_t i = 0; i < arrangement.orbits; ++i) {
    const OrbitType& type = arrangement.type(i);
    places_.push_back({arrangement.coordinates_before(i), type.freedom == 2, type.share()});
  }
  factor_ = (inversion ? 2 : 1) / static_cast<double>(arrangement.size());
  const ZonalSeries kernel = weighted_kernel(degree, inversion, unknowns.degree_shift()),
                    slope = kernel.derivative();
  for_tangents_ = {slope, slope.derivative()};
  if (arrangement.weighted) for_weights_ = {kernel, slope};
}

TangentFrame DenseModel::frame_at(const Points& points, std::size_t i) const {
  return unknowns_.arrangement().type(i).frame(points[i]);
}

FramedColumns DenseModel::columns_of(const Points& points) const {
  const std::size_t n = points.size();
  FramedColumns columns{Columns(n), Columns(n), Columns(n)};
  for (std::size_t i = 0; i < n; ++i) {
    const TangentFrame frame = frame_at(points, i);
    columns.points.set(i, points[i]);
    columns.u.set(i, frame.u);
    columns.v.set(i, frame.v);
  }
  return columns;
}

template <class Normal>
void DenseModel::fill(std::span<const double> x, Normal& normal) {
  chart_ = {unknowns_, x};
  Configuration at = unknowns_.to_configuration(x);
  Points& points = at.representatives;
  const std::size_t n = points.size();
  const FramedColumns columns = columns_of(points);
  const auto weight = [&](std::size_t i) {
    return places_[i].share * (at.weights.empty() ? 1 : at.weights[i]);
  };
  parallel_for(n, 4, n > 50, [&](std::size_t i) {
    const TangentFrame frame = frame_at(points, i);
    // This one point is taken round the group, and not all the others, so that those stay in the
    // cache.
    std::vector<FramedPoint> images;
    images.reserve(elements_.size());
    for (const Isometry& g : elements_) images.push_back({g(points[i]), {g(frame.u), g(frame.v)}});
    const CurvatureRows rows = curvature_rows(for_tangents_, images, columns, i);
    for (std::size_t j = i; j < n; ++j) {
      const double factor = factor_ * weight(i) * weight(j);
      const Place &column = places_[i], &row = places_[j];
      normal(row.first, column.first) = factor * rows.uu[j];
      if (row.has_second) normal(row.first + 1, column.first) = factor * rows.uv[j];
      if (!column.has_second) continue;
      if (j > i) normal(row.first, column.first + 1) = factor * rows.vu[j];
      normal(row.first + 1, column.first + 1) = factor * rows.vv[j];
    }
    clearance_.for_each_lack(points[i], unknowns_.arrangement().type(i),
                             [&](double /*lack*/, Vec3 away) {
                               const std::size_t k = places_[i].first;
                               const double u = dot(away, frame.u), v = dot(away, frame.v);
                               normal(k, k) += u * u;
                               if (!places_[i].has_second) return;
                               normal(k + 1, k) += u * v;
                               normal(k + 1, k + 1) += v * v;
                             });
  });
  if (at.weights.empty()) return;

  const Points fixed = unknowns_.arrangement().fixed_points();
  const std::vector<std::size_t> orbits = unknowns_.arrangement().fixed_orbits();
  points.resize(at.weights.size());
  for (std::size_t j = fixed.size(); j-- > 0;) points[orbits[j]] = fixed[j];
  fill_weight_rows(points, columns_of(points), at.weights, normal);
}

template <class Normal>
void DenseModel::fill_weight_rows(const Points& points, const FramedColumns& columns,
                                  std::span<const double> weights, Normal& normal) const {
  const Arrangement& arrangement = unknowns_.arrangement();
  const std::size_t n = points.size(), free = arrangement.orbits,
                    first = arrangement.coordinates_before(free);
  std::vector<double> slopes(n);
  for (const std::size_t k : arrangement.fixed_orbits()) ++slopes[k];
  for (std::size_t k = 0; k < n; ++k) {
    slopes[k] = unknowns_.weight_slope(weights[k]) *
                (k < free ? places_[k].share
                          : slopes[k] / static_cast<double>(arrangement.group().order()));
  }
  const auto put = [&](std::size_t row, std::size_t orbit, double factor, double u, double v) {
    if (orbit >= free) return;
    const Place& place = places_[orbit];
    normal(first + row, place.first) = factor * place.share * u;
    if (place.has_second) normal(first + row, place.first + 1) = factor * place.share * v;
  };
  parallel_for(n, 4, n > 50, [&](std::size_t i) {
    WeightRows rows(n);
    const TangentFrame frame = frame_at(points, i);
    for (const Isometry& g : elements_)
      add_weight_rows(for_weights_, g(points[i]), {g(frame.u), g(frame.v)}, columns, i, rows);
    for (std::size_t j = i; j < n; ++j) {
      normal(first + j, first + i) = factor_ * slopes[i] * slopes[j] * rows.ww[j];
      put(j, i, factor_ * weights[i] * slopes[j], rows.uw[j], rows.vw[j]);
      put(i, j, factor_ * slopes[i] * weights[j], rows.wu[j], rows.wv[j]);
    }
  });
}

void DenseModel::linearise(std::span<const double> x, Matrix& normal) { fill(x, normal); }

void DenseModel::linearise_in_single(std::span<const double> x, SingleFactor& normal) {
  fill(x, normal);
}

}  // namespace tdesign
