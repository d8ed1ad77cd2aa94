#include <algorithm>
#include <array>
#include <numbers>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/rotations.hpp"

namespace tdesign {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

bool is_bunge(RotationForm form) {
  return form == RotationForm::bunge || form == RotationForm::bunge_degrees;
}

double unit_of(RotationForm form) {
  return form >= RotationForm::zyz_degrees ? full_turn / 360 : 1;
}

Isometry about_z(double angle) {
  const double c = std::cos(angle), s = std::sin(angle);
  return {{c, -s, 0}, {s, c, 0}, {0, 0, 1}};
}

Isometry from_angles(std::span<const double> angles, RotationForm form) {
  const double unit = unit_of(form), c = std::cos(unit * angles[1]), s = std::sin(unit * angles[1]);
  const Isometry tilt = is_bunge(form) ? Isometry{{1, 0, 0}, {0, c, -s}, {0, s, c}}
                                       : Isometry{{c, 0, s}, {0, 1, 0}, {-s, 0, c}};
  return about_z(unit * angles[0]) * tilt * about_z(unit * angles[2]);
}

Isometry from_quaternion(double x, double y, double z, double w) {
  const double k = 2 / (x * x + y * y + z * z + w * w);
  return {{1 - k * (y * y + z * z), k * (x * y - z * w), k * (x * z + y * w)},
          {k * (x * y + z * w), 1 - k * (x * x + z * z), k * (y * z - x * w)},
          {k * (x * z - y * w), k * (y * z + x * w), 1 - k * (x * x + y * y)}};
}

/// The orthogonal factor of the polar decomposition, by Newton's iteration.
Isometry nearest_orthogonal(Isometry m) {
  for (double change = 1; change > 1e-9;) {
    const double k = 0.5 / m.determinant();
    const Isometry next{0.5 * m.x + k * cross(m.y, m.z), 0.5 * m.y + k * cross(m.z, m.x),
                        0.5 * m.z + k * cross(m.x, m.y)};
    change = norm(next.x - m.x) + norm(next.y - m.y) + norm(next.z - m.z);
    m = next;
  }
  return m;
}

/// The Euler angles of a rotation. Where beta is 0 or pi, alpha is arbitrary, and gamma makes up
/// for it.
std::array<double, 3> angles_of(const Isometry& r) {
  const double alpha = std::atan2(r.y.z, r.x.z);
  const Vec3 row = std::cos(alpha) * r.y - std::sin(alpha) * r.x;
  return {alpha, std::atan2(std::hypot(r.x.z, r.y.z), r.z.z), std::atan2(row.x, row.y)};
}

}  // namespace

Isometry transposed(const Isometry& m) {
  return {{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}};
}

Isometry operator*(const Isometry& first, const Isometry& second) {
  return {second.inverse(first.x), second.inverse(first.y), second.inverse(first.z)};
}

double distance_from_orthogonal(const Isometry& matrix) {
  const Isometry gram = matrix * transposed(matrix), one;
  return std::hypot(norm(gram.x - one.x), norm(gram.y - one.y), norm(gram.z - one.z));
}

std::vector<Isometry> rotations_of(Symmetry symmetry) {
  std::vector<Isometry> rotations = group_of(symmetry).elements;
  std::erase_if(rotations, [](const Isometry& g) { return g.determinant() < 0; });
  return rotations;
}

std::size_t width_of(RotationForm form) {
  return form < RotationForm::matrix ? 4 : form == RotationForm::matrix ? 9 : 3;
}

Isometry rotation_from(std::span<const double> v, RotationForm form) {
  if (v.size() != width_of(form)) throw InputError("a rotation in this form has other numbers");
  if (form == RotationForm::xyzw) return from_quaternion(v[0], v[1], v[2], v[3]);
  if (form == RotationForm::wxyz) return from_quaternion(v[1], v[2], v[3], v[0]);
  if (form != RotationForm::matrix) return from_angles(v, form);
  return nearest_orthogonal({{v[0], v[1], v[2]}, {v[3], v[4], v[5]}, {v[6], v[7], v[8]}});
}

void append_rotation(const Isometry& r, RotationForm form, std::vector<double>& numbers) {
  if (form == RotationForm::matrix) {
    for (const Vec3 row : {r.x, r.y, r.z}) numbers.insert(numbers.end(), {row.x, row.y, row.z});
    return;
  }
  if (r.determinant() < 0) throw InputError("only a matrix can stand for a reflection");
  const auto [alpha, beta, gamma] = angles_of(r);
  if (width_of(form) == 3) {
    const double shift = is_bunge(form) ? full_turn / 4 : 0;
    for (const double angle : {alpha + shift, beta, gamma - shift})
      numbers.push_back(std::fmod(angle < 0 ? angle + full_turn : angle, full_turn) /
                        unit_of(form));
    return;
  }
  const double sum = (alpha + gamma) / 2, difference = (gamma - alpha) / 2;
  const double sign = std::cos(sum) < 0 ? -1 : 1;
  const double c = sign * std::cos(beta / 2), s = sign * std::sin(beta / 2);
  std::array q{s * std::sin(difference), s * std::cos(difference), c * std::sin(sum),
               c * std::cos(sum)};
  if (form == RotationForm::wxyz) std::rotate(q.begin(), q.end() - 1, q.end());
  numbers.insert(numbers.end(), q.begin(), q.end());
}

}  // namespace tdesign
