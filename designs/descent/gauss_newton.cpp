#include "tdesign/designs/descent/gauss_newton.hpp"

#include "tdesign/designs/descent/objective.hpp"
#include "tdesign/harmonics/pairwise_evaluator.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

DesignModel::DesignModel(int degree, const Unknowns& unknowns) : unknowns_(unknowns) {
  const Arrangement& arrangement = unknowns.arrangement();
  // Adding g and -g doubles the kernel's even degrees and cancels the odd ones.
  const bool inversion = arrangement.group().axial.inversion;
  for (const Isometry& g : arrangement.group().elements) {
    if (g.determinant() > 0) elements_.push_back(g);
  }
  factor_ = (inversion ? 2 : 1) / static_cast<double>(arrangement.size());
  kernel_ = weighted_kernel(degree, inversion, unknowns.degree_shift());
  slope_ = kernel_.derivative();
  curvature_ = slope_.derivative();
}

std::vector<FramedColumns> DesignModel::images_of(const Points& points) const {
  const std::size_t n = points.size();
  std::vector<FramedColumns> images(elements_.size(), {Columns(n), Columns(n), Columns(n)});
  for (std::size_t i = 0; i < n; ++i) {
    const TangentFrame frame = tangent_frame(points[i]);
    for (std::size_t g = 0; g < elements_.size(); ++g) {
      images[g].points.set(i, elements_[g](points[i]));
      images[g].u.set(i, elements_[g](frame.u));
      images[g].v.set(i, elements_[g](frame.v));
    }
  }
  return images;
}

void DesignModel::linearise(std::span<const double> x, Matrix& normal) {
  chart_ = {unknowns_, x};
  Configuration at = unknowns_.to_configuration(x);
  Points& points = at.representatives;
  const std::size_t n = points.size();
  const std::vector<FramedColumns> images = images_of(points);
  const auto weight = [&](std::size_t i) { return at.weights.empty() ? 1 : at.weights[i]; };
  parallel_for(n, 4, n > 50, [&](std::size_t i) {
    CurvatureRows rows(n);
    const TangentFrame frame = tangent_frame(points[i]);
    for (const FramedColumns& image : images) {
      add_curvature_rows(slope_, curvature_, points[i], frame, image, i, rows);
    }
    for (std::size_t j = i; j < n; ++j) {
      const double factor = factor_ * weight(i) * weight(j);
      normal(2 * j, 2 * i) = factor * rows.uu[j];
      normal(2 * j + 1, 2 * i) = factor * rows.uv[j];
      normal(2 * j, 2 * i + 1) = factor * rows.vu[j];
      normal(2 * j + 1, 2 * i + 1) = factor * rows.vv[j];
    }
  });
  if (at.weights.empty()) return;

  const Points fixed = unknowns_.arrangement().fixed_points();
  std::size_t place = 0;
  for (const std::size_t size : unknowns_.arrangement().fixed_orbit_sizes()) {
    points.push_back(fixed[place]);
    place += size;
  }
  fill_weight_rows(points, images_of(points), at.weights, normal);
}

void DesignModel::fill_weight_rows(const Points& points, const std::vector<FramedColumns>& images,
                                   std::span<const double> weights, Matrix& normal) const {
  const Arrangement& arrangement = unknowns_.arrangement();
  const std::size_t n = points.size(), free = arrangement.orbits, first = 2 * free;
  // The sum over the group meets each point of a short orbit several times.
  std::vector<double> slopes(n);
  const auto sizes = arrangement.fixed_orbit_sizes();
  for (std::size_t k = 0; k < n; ++k) {
    slopes[k] = unknowns_.weight_slope(weights[k]);
    if (k >= free)
      slopes[k] *=
          static_cast<double>(sizes[k - free]) / static_cast<double>(arrangement.group().order());
  }
  parallel_for(n, 4, n > 50, [&](std::size_t i) {
    WeightRows rows(n);
    const TangentFrame frame = tangent_frame(points[i]);
    for (const FramedColumns& image : images)
      add_weight_rows(kernel_, slope_, points[i], frame, image, i, rows);
    for (std::size_t j = i; j < n; ++j) {
      normal(first + j, first + i) = factor_ * slopes[i] * slopes[j] * rows.ww[j];
      if (i >= free) continue;
      normal(first + j, 2 * i) = factor_ * weights[i] * slopes[j] * rows.uw[j];
      normal(first + j, 2 * i + 1) = factor_ * weights[i] * slopes[j] * rows.vw[j];
      if (j >= free) continue;
      normal(first + i, 2 * j) = factor_ * slopes[i] * weights[j] * rows.wu[j];
      normal(first + i, 2 * j + 1) = factor_ * slopes[i] * weights[j] * rows.wv[j];
    }
  });
}

double DesignModel::iteration_cost(int degree, const Arrangement& arrangement) {
  const Group& group = arrangement.group();
  const auto n = static_cast<double>(arrangement.orbits);
  const double rotations = static_cast<double>(group.order()) / (group.axial.inversion ? 2 : 1);
  const double assembly =
      5e-11 * n * (n + 32) * rotations * (degree + 20) * (arrangement.weighted ? 2 : 1);
  const auto order = static_cast<double>(Unknowns(arrangement).dimension());
  const double factorisation = order * order * order / 3 / 35e9;
  constexpr double corrections = 24;
  return assembly + factorisation +
         corrections * (evaluation_cost(degree, arrangement) + 1e-9 * order * order);
}

double DesignModel::memory(const Arrangement& arrangement) {
  const auto order = static_cast<double>(Unknowns(arrangement).dimension());
  return 8 * order * order;
}

}  // namespace tdesign
