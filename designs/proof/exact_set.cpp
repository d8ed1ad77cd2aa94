#include "tdesign/designs/proof/exact_set.hpp"

#include <numbers>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

/// The cosine of a multiple of pi / steps.
Ball exact_entry(double entry, int steps, slong bits) {
  const double multiple =
      std::round(std::acos(std::clamp(entry, -1.0, 1.0)) * steps / std::numbers::pi);
  Ball exact = cos_pi(Ball(multiple, bits) / steps);
  if (std::abs(exact.nearest() - entry) > 1e-14) throw Error("a group has an unknown entry");
  return exact;
}

std::vector<BallIsometry> exact_isometries(std::span<const Isometry> rounded, int steps,
                                           slong bits) {
  const auto row = [&](Vec3 r) {
    return BallVector{exact_entry(r.x, steps, bits), exact_entry(r.y, steps, bits),
                      exact_entry(r.z, steps, bits)};
  };
  std::vector<BallIsometry> exact;
  for (const Isometry& g : rounded) exact.push_back({row(g.x), row(g.y), row(g.z)});
  return exact;
}

}  // namespace

Ball Offset::length() const {
  Ball sum;
  for (const Ball& value : values) sum += value * value;
  return sqrt(sum);
}

ExactSet::ExactSet(int degree, const Arrangement& arrangement, const Configuration& centre,
                   slong bits)
    : degree_(degree),
      bits_(bits),
      weighted_(arrangement.weighted),
      group_(arrangement.group()),
      elements_(exact_isometries(group_.elements, group_.angle_steps, bits)),
      cosets_(exact_isometries(group_.cosets, group_.angle_steps, bits)) {
  // The tangent u is at right angles to the point and to `across`.
  const auto add = [&](const BallVector& direction, const BallVector& across, int stabiliser,
                       int freedom) {
    const BallVector p = normalised(direction), u = normalised(cross(across, p));
    const Ball weight(weighted_ ? centre.weights.at(orbits_.size()) : 1, bits);
    orbits_.push_back({{p, weight}, u, cross(p, u), stabiliser, freedom});
  };
  const auto any_across = [&](Vec3 p) { return BallVector::exactly(tangent_frame(p).v, bits); };
  for (std::size_t i = 0; i < centre.representatives.size(); ++i) {
    const OrbitType& type = arrangement.type(i);
    const BallVector p = BallVector::exactly(centre.representatives[i], bits);
    if (type.freedom == 2) {
      add(p, any_across(centre.representatives[i]), 1, 2);
      continue;
    }
    // The sum of a vector and its image lies exactly on the mirror, and their difference across it.
    const BallIsometry& mirror = elements_.at(type.reflection);
    const BallVector normal = BallVector::exactly(type.normal, bits);
    add(p + mirror(p), normal - mirror(normal), 2, 1);
  }
  for (std::size_t k = 0; k < group_.axis_orbits.size(); ++k) {
    if ((arrangement.axes >> k & 1) == 0) continue;
    // The sum over the elements that fix an axis lies exactly on it.
    const Vec3 near = group_.axis_orbits[k].front();
    BallVector sum;
    int stabiliser = 0;
    for (std::size_t g = 0; g < elements_.size(); ++g) {
      if (norm(group_.elements[g](near) - near) > 1e-6) continue;
      sum = sum + elements_[g](BallVector::exactly(near, bits));
      ++stabiliser;
    }
    add(sum, any_across(near), stabiliser, 0);
  }
}

double ExactSet::points() const {
  std::size_t count = 0;
  for (const Orbit& orbit : orbits_) count += elements_.size() / orbit.stabiliser;
  return static_cast<double>(count);
}

std::size_t ExactSet::equations() const {
  // The mean of the characters. A rotation with the cosine c has 1 + 2 T_1(c) + ... + 2 T_l(c) on
  // degree l, and inversion multiplies that by (-1)^l.
  Ball sum(0, bits_), term(0, bits_);
  for (std::size_t g = 0; g < elements_.size(); ++g) {
    const double sign = group_.elements[g].determinant() > 0 ? 1 : -1;
    const Ball cosine = (sign * (elements_[g].x.x + elements_[g].y.y + elements_[g].z.z) - 1) / 2;
    Ball character(1, bits_);
    for (int l = 1; l <= degree_; ++l) {
      arb_chebyshev_t_ui(term.get(), l, cosine.get(), bits_);
      character += 2 * term;
      sum += l % 2 == 0 ? character : sign * character;
    }
  }
  const Ball mean = sum / static_cast<double>(elements_.size());
  const double count = std::round(mean.nearest());
  if (!certainly_less(abs(mean - count), 1e-3)) throw Error("a group's characters do not add up");
  return static_cast<std::size_t>(count) + (weighted_ ? 1 : 0);
}

Ball ExactSet::coefficient(int l, slong bits) const {
  if (l == 0 && !weighted_) return 0;
  const Ball degree(l, bits), scale = weight_scale();
  return (2 * degree + 1) / (degree * (degree + 1) + scale * scale);
}

Ball ExactSet::derivative_bound(int n) const {
  Ball sum;
  for (int l = 1; l <= degree_; ++l) {
    Ball term = coefficient(l, bits_);
    for (int k = 0; k < 2 * n; ++k) term = term * l;
    sum += term;
  }
  return sqrt(sum);
}

std::vector<ExactSet::Member> ExactSet::at(const Offset& z) const {
  std::vector<Member> members;
  members.reserve(orbits_.size());
  for (const Orbit& orbit : orbits_) members.push_back(orbit.centre);
  std::vector<BallVector> moves(orbits_.size());
  for (std::size_t k = 0; k < z.values.size(); ++k) {
    const auto [i, kind] = z.unknowns[k];
    if (kind == Unknown::weight) {
      members[i].weight += weight_scale() * z.values[k];
    } else {
      moves[i] = moves[i] + z.values[k] * (kind == Unknown::along_u ? orbits_[i].u : orbits_[i].v);
    }
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    const Ball turn = norm(moves[i]);
    members[i].point = cos(turn) * members[i].point + sinc(turn) * moves[i];
  }
  return members;
}

void ExactSet::move_centre(const Offset& z) {
  const std::vector<Member> members = at(z);
  for (std::size_t i = 0; i < members.size(); ++i) {
    // On a mirror, v is its normal.
    Orbit& orbit = orbits_[i];
    orbit.centre = members[i];
    orbit.u = normalised(cross(orbit.v, orbit.centre.point));
    orbit.v = cross(orbit.centre.point, orbit.u);
  }
}

}  // namespace tdesign
