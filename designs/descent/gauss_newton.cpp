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
  slope_ = weighted_kernel(degree, inversion).derivative();
  curvature_ = slope_.derivative();
}

void DesignModel::linearise(std::span<const double> x, Matrix& normal) {
  chart_ = {unknowns_, x};
  const Points points = unknowns_.to_configuration(x).representatives;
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
  parallel_for(n, 4, n > 50, [&](std::size_t i) {
    CurvatureRows rows(n);
    const TangentFrame frame = tangent_frame(points[i]);
    for (const FramedColumns& image : images) {
      add_curvature_rows(slope_, curvature_, points[i], frame, image, i, rows);
    }
    for (std::size_t j = i; j < n; ++j) {
      normal(2 * j, 2 * i) = factor_ * rows.uu[j];
      normal(2 * j + 1, 2 * i) = factor_ * rows.uv[j];
      normal(2 * j, 2 * i + 1) = factor_ * rows.vu[j];
      normal(2 * j + 1, 2 * i + 1) = factor_ * rows.vv[j];
    }
  });
}

double DesignModel::iteration_cost(int degree, const Arrangement& arrangement) {
  const Group& group = arrangement.group();
  const auto n = static_cast<double>(arrangement.orbits);
  const double rotations = static_cast<double>(group.order()) / (group.axial.inversion ? 2 : 1);
  const double assembly = 5e-11 * n * (n + 32) * rotations * (degree + 20);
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
