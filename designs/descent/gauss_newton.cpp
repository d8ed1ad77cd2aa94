#include "tdesign/designs/descent/gauss_newton.hpp"

#include "tdesign/designs/descent/objective.hpp"
#include "tdesign/harmonics/pairwise_evaluator.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

DesignModel::DesignModel(int degree, const Arrangement& arrangement) : frames_(arrangement.orbits) {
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
  const Points points = to_points(x);
  const std::size_t n = points.size();
  std::vector<FramedColumns> images(elements_.size(), {Columns(n), Columns(n), Columns(n)});
  for (std::size_t i = 0; i < n; ++i) {
    const TangentFrame frame = tangent_frame(points[i]);
    const double length = norm(vector_at(x, i));
    frames_[i] = {length * frame.u, length * frame.v};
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

void DesignModel::to_local(std::span<const double> gradient, std::span<double> local) const {
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    local[2 * i] = dot(vector_at(gradient, i), frames_[i].u);
    local[2 * i + 1] = dot(vector_at(gradient, i), frames_[i].v);
  }
}

void DesignModel::to_step(std::span<const double> local, std::span<double> step) const {
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    set_vector(step, i, local[2 * i] * frames_[i].u + local[2 * i + 1] * frames_[i].v);
  }
}

double DesignModel::iteration_cost(int degree, const Arrangement& arrangement) {
  const Group& group = arrangement.group();
  const auto n = static_cast<double>(arrangement.orbits);
  const double rotations = static_cast<double>(group.order()) / (group.axial.inversion ? 2 : 1);
  const double assembly = 5e-11 * n * (n + 32) * rotations * (degree + 20);
  const double factorisation = 8 * n * n * n / 3 / 35e9;
  constexpr double corrections = 24;
  return assembly + factorisation +
         corrections * (evaluation_cost(degree, arrangement) + 4e-9 * n * n);
}

double DesignModel::memory(const Arrangement& arrangement) {
  const auto n = static_cast<double>(arrangement.orbits);
  return 32 * n * n;
}

}  // namespace tdesign
