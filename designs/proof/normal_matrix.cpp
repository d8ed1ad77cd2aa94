#include "tdesign/designs/proof/normal_matrix.hpp"

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The result is within u / 2, and a trifle more, of the true unit vector.
Vec3 rounded_unit(const BallVector& exact) {
  if (!certainly_less(norm(exact - exact.midpoint()), 0x1p-80))
    throw NotProved("a point could not be enclosed");
  return exact.nearest();
}

}  // namespace

NormalMatrix::NormalMatrix(const ExactSet& set, const Pace& pace)
    : table_(set, pace), order_(set.elements().size()), points_(set.points()) {
  for (const ExactSet::Orbit& orbit : set.orbits()) {
    for (const BallIsometry& g : set.elements()) {
      images_.push_back({rounded_unit(g(orbit.u)), rounded_unit(g(orbit.v)),
                         rounded_unit(g(orbit.centre.point))});
    }
    factors_.push_back(
        {orbit.centre.weight.nearest() / orbit.stabiliser, set.weight_scale() / orbit.stabiliser});
  }
}

NormalMatrix::Entry NormalMatrix::operator()(Unknown a, Unknown b) const {
  if (a.kind == Unknown::weight) std::swap(a, b);
  const std::size_t angles =
      (a.kind != Unknown::weight ? 1 : 0) + (b.kind != Unknown::weight ? 1 : 0);
  const Vec3 x = images_[a.orbit * order_].back(), d = images_[a.orbit * order_][a.kind];
  Entry sum;
  for (const Frame& image : std::span(images_).subspan(b.orbit * order_, order_)) {
    const Vec3 y = image.back(), e = image[b.kind];
    const double cosine = dot(x, y);
    const KernelTable::Piece& piece = table_.piece_at(cosine);
    const double h = cosine - piece.centre;
    sum.value += angles == 2
                     ? piece.value(2, h) * dot(d, y) * dot(x, e) + piece.value(1, h) * dot(d, e)
                 : angles == 1 ? piece.value(1, h) * dot(d, y)
                               : piece.value(0, h);
    sum.error += std::fabs(h) <= piece.reach ? piece.errors[angles] : HUGE_VAL;
  }
  const double scale = factor(a) * factor(b) / points_;
  return {scale * sum.value, std::fabs(scale) * sum.error};
}

Matrix NormalMatrix::block(std::span<const Unknown> unknowns, const Pace& pace) const {
  const std::size_t n = unknowns.size();
  Matrix matrix(n, n);
  run_tasks(n, [&](std::size_t j, int worker) {
    if (worker == 0) pace(1 - std::pow(1 - static_cast<double>(j) / static_cast<double>(n), 2));
    for (std::size_t i = j; i < n; ++i) matrix(i, j) = (*this)(unknowns[j], unknowns[i]).value;
  });
  return matrix;
}

}  // namespace tdesign
