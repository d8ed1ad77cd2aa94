#include "tdesign/designs/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

constexpr std::array<std::string_view, 5> kind_names{"xyz", "phi-theta", "theta-phi",
                                                     "azimuth-elevation", "elevation-azimuth"};
constexpr double degrees_per_radian = 180 / std::numbers::pi;

struct SineCosine {
  double sine, cosine;
};

/// Whole quadrants of degrees come off exactly, so that 90 degrees has a cosine of zero.
SineCosine sine_cosine(double angle, bool degrees) {
  if (!degrees) return {std::sin(angle), std::cos(angle)};
  int quadrant = 0;
  const double rest = std::remquo(angle, 90.0, &quadrant) / degrees_per_radian;
  SineCosine result{std::sin(rest), std::cos(rest)};
  for (int k = 0; k < (quadrant & 3); ++k) result = {result.cosine, 0 - result.sine};
  return result;
}

}  // namespace

ColumnConvention ColumnConvention::parse(std::string_view name) {
  const bool deg = name.ends_with("-deg"), rad = name.ends_with("-rad");
  const std::string_view kind = name.substr(0, name.size() - (deg || rad ? 4 : 0));
  const auto place = std::ranges::find(kind_names, kind) - kind_names.begin();
  if (place == std::ssize(kind_names)) {
    throw InputError(fmt::format("unknown columns '{}'; choose from {}", name, column_choices));
  }
  ColumnConvention convention{static_cast<Kind>(place)};
  convention.degrees = convention.kind != Kind::xyz && (deg || (!rad && !convention.from_pole()));
  return convention;
}

std::string ColumnConvention::name() const {
  const std::string base(kind_names.at(static_cast<std::size_t>(kind)));
  return kind == Kind::xyz ? base : base + (degrees ? "-deg" : "-rad");
}

std::vector<std::string> ColumnConvention::headings() const {
  if (kind == Kind::xyz) return {"x", "y", "z"};
  const std::string base(kind_names.at(static_cast<std::size_t>(kind))),
      unit = degrees ? "_deg" : "_rad";
  const std::size_t dash = base.find('-');
  return {base.substr(0, dash) + unit, base.substr(dash + 1) + unit};
}

Vec3 ColumnConvention::to_point(double first, double second) const {
  const SineCosine around = sine_cosine(azimuth_first() ? first : second, degrees);
  const SineCosine up = sine_cosine(azimuth_first() ? second : first, degrees);
  const double ring = from_pole() ? up.sine : up.cosine;
  return {ring * around.cosine, ring * around.sine, from_pole() ? up.cosine : up.sine};
}

std::array<double, 3> ColumnConvention::from_point(Vec3 p) const {
  if (kind == Kind::xyz) return {p.x, p.y, p.z};
  const double unit = degrees ? degrees_per_radian : 1;
  double around = azimuth(p) * unit;
  if (from_pole() && around < 0) around += 2 * std::numbers::pi * unit;
  const double up = unit * (from_pole() ? polar_angle(p) : std::atan2(p.z, std::hypot(p.x, p.y)));
  const double first = azimuth_first() ? around : up, second = azimuth_first() ? up : around;
  // An angle that was read as 72 degrees is written as 72, and not as 72.00000000000001.
  const std::array plain{std::round(1e9 * first) / 1e9, std::round(1e9 * second) / 1e9, 0.0};
  return degrees && to_point(plain[0], plain[1]) == p ? plain : std::array{first, second, 0.0};
}

}  // namespace tdesign
