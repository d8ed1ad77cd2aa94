#include "tdesign/designs/expansion/harmonic_map.hpp"

#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

std::unique_ptr<Transform> transform_at(std::span<const Vec3> points, int degree) {
  const EvaluatorKind kind = cheapest_evaluator(degree, points.size());
  require_memory(evaluator_memory(kind, degree, points.size()),
                 fmt::format("a transform of {} points up to L = {}", points.size(), degree));
  auto transform = make_transform(kind, degree);
  transform->set_points(points, full_accuracy);
  return transform;
}

}  // namespace

void check_proceed(const std::function<bool()>& proceed) {
  if (proceed && !proceed()) throw Error("interrupted");
}

// No transform has the degree 0. There the coefficients of degree 1 are zero, and are not read.
HarmonicMap::HarmonicMap(std::span<const Vec3> points, int order, std::function<bool()> proceed)
    : order_(order),
      proceed_(std::move(proceed)),
      transform_(transform_at(points, std::max(order, 1))),
      expansion_(std::max(order, 1)) {}

template <class Visit>
void HarmonicMap::pair_up(const Visit& visit) {
  parallel_for(order_ + 1, 16, order_ > 200, [&](std::size_t own) {
    const auto m = static_cast<int>(own);
    for (int l = m; l <= order_; ++l) {
      visit(l * (l + 1) + m, expansion_.cosine(l, m));
      if (m > 0) visit(l * (l + 1) - m, expansion_.sine(l, m));
    }
  });
}

void HarmonicMap::apply(std::span<const double> coefficients, std::span<double> values) {
  check_proceed(proceed_);
  if (order_ == 0) std::ranges::fill(expansion_.values(), 0);
  pair_up([&](int place, double& entry) { entry = coefficients[place]; });
  transform_->synthesise(expansion_, values);
}

void HarmonicMap::apply_transposed(std::span<const double> values, std::span<double> sums) {
  check_proceed(proceed_);
  transform_->adjoint(values, expansion_);
  pair_up([&](int place, double entry) { sums[place] = entry; });
}

}  // namespace tdesign
