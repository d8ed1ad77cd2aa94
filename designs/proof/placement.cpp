#include "tdesign/designs/proof/placement.hpp"

namespace tdesign {
namespace {

/// What reading may have added to a point's direction, or to a weight relative to itself or, if it
/// is small enough to be subnormal, to the mean.
constexpr double reading_error = 2e-15;

/// An exact rotation near `frame`, by Gram and Schmidt.
BallIsometry exact_rotation(const Isometry& frame, slong bits) {
  const BallVector x = normalised(BallVector::exactly(frame.x, bits));
  const BallVector z = normalised(cross(x, BallVector::exactly(frame.y, bits)));
  return {x, cross(z, x), z};
}

}  // namespace

Placement::Placement(const ExactSet& set, const Orbits& orbits, const Enclosure& enclosure)
    : point_error_(enclosure.radius), weight_error_(point_error_ * set.weight_scale()) {
  const BallIsometry frame = exact_rotation(orbits.frame, set.bits());
  const std::vector<ExactSet::Member> centre = set.at(enclosure.z);
  std::vector<std::size_t> counts(centre.size());
  for (const auto [orbit, element] : orbits.places) {
    members_.push_back(
        {frame(set.elements()[element](centre.at(orbit).point)), centre[orbit].weight});
    ++counts[orbit];
  }
  for (std::size_t i = 0; i < centre.size(); ++i) {
    if (counts[i] * set.orbits()[i].stabiliser != set.elements().size())
      throw NotProved("the points do not make up whole orbits");
    if (!certainly_less(weight_error_, centre[i].weight))
      throw NotProved("a weight could not be shown to be positive");
  }
  require_distinct();
}

void Placement::require_distinct() const {
  Points rounded;
  Ball reach;
  for (const ExactSet::Member& member : members_) {
    rounded.push_back(member.point.nearest());
    reach = max(reach, norm(member.point - BallVector::exactly(rounded.back(), 64)));
  }
  // Two points can only meet if each coordinate differs by less than half of this.
  const double gap = (4 * (reach + point_error_) + 1e-15).upper();
  std::ranges::sort(rounded, {}, &Vec3::x);
  for (std::size_t i = 0; i < rounded.size(); ++i) {
    for (std::size_t j = i + 1; j < rounded.size() && rounded[j].x - rounded[i].x <= gap; ++j) {
      if (std::fabs(rounded[j].y - rounded[i].y) <= gap &&
          std::fabs(rounded[j].z - rounded[i].z) <= gap)
        throw NotProved("two points could not be shown to be distinct");
    }
  }
}

double Placement::radius(std::span<const Vec3> points, double displacement) const {
  double farthest = 0;
  for (std::size_t j = 0; j < points.size(); ++j) {
    const BallVector given = normalised(BallVector::exactly(points[j], 128));
    farthest = std::max(farthest, angle(given, members_.at(j).point).upper());
  }
  return (farthest + point_error_ + reading_error + displacement).upper();
}

double Placement::weight_radius(std::span<const double> weights) const {
  Ball sum(0, 128);
  for (const double weight : weights) sum += weight;
  double farthest = 0;
  for (std::size_t j = 0; j < weights.size(); ++j) {
    const Ball given = weights[j] / sum * static_cast<double>(weights.size());
    const Ball misread = max(given, 1) * reading_error;
    farthest = std::max(farthest, (abs(given - members_.at(j).weight) + misread).upper());
  }
  return (farthest + weight_error_).upper();
}

}  // namespace tdesign
