// The finite groups that a design can be made invariant under.
#pragma once

#include <cstdint>
#include <vector>

#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/lib/names.hpp"

namespace tdesign {

/// A finite point group. s6 and s10 are a three-fold and a five-fold z axis with inversion;
/// tetrahedral, octahedral and icosahedral are the rotation groups. The other groups with one main
/// axis have no enumerator, and come from axial_group() or symmetry_names.parse().
///
/// The main axis is z, and a two-fold axis across it is x. The polyhedral groups have two-fold axes
/// along all three, and three-fold axes on the diagonals.
enum class Symmetry {
  none,
  antipodal,
  s6,
  s10,
  tetrahedral,
  octahedral,
  icosahedral,
  td,
  th,
  oh,
  ih
};

/// The groups with an n-fold main axis, by Schoenflies's names.
enum class AxialFamily { cn, cnv, cnh, s2n, dn, dnh, dnd };
inline constexpr int max_fold = 60;

/// Throws std::invalid_argument unless n is from 1 to max_fold.
Symmetry axial_group(AxialFamily family, int n);

/// Each group once, whatever its orientation.
std::vector<Symmetry> all_point_groups();

/// The names of all the groups, with the functions that Names has for an enumeration.
struct SymmetryNames {
  std::string operator()(Symmetry symmetry) const;
  std::string choices() const;

  /// Also takes any Schoenflies name, in either case, and the crystal classes, such as "m-3m".
  Symmetry parse(std::string_view name) const;
};
inline constexpr SymmetryNames symmetry_names;

/// The groups that a search tries unless it is given one.
inline constexpr std::array searched_groups{
    Symmetry::none,        Symmetry::antipodal,  Symmetry::s6,         Symmetry::s10,
    Symmetry::tetrahedral, Symmetry::octahedral, Symmetry::icosahedral};

/// An orthogonal matrix, by rows.
struct Isometry {
  Vec3 x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};

  Vec3 operator()(Vec3 p) const { return {dot(x, p), dot(y, p), dot(z, p)}; }
  Vec3 inverse(Vec3 p) const { return p.x * x + p.y * y + p.z * z; }
  double determinant() const { return dot(x, cross(y, z)); }
};

struct Group {
  std::vector<Isometry> elements;   ///< The identity comes first, here and in `cosets`.
  AxialSymmetry axial;              ///< The subgroup H that the evaluators exploit.
  std::vector<Isometry> cosets;     ///< One g for each coset Hg.
  std::vector<Points> axis_orbits;  ///< The short orbits, on rotation axes.
  int commuting_rotations = 0;      ///< Dimension of the rotations that keep the symmetry.
  /// Each entry of each element is the cosine of a multiple of pi / angle_steps.
  int angle_steps = 30;

  std::size_t order() const { return elements.size(); }

  /// The number of invariant harmonics of degrees 1..degree: the equations that a design must meet.
  std::int64_t invariants(int degree) const;
};

const Group& group_of(Symmetry symmetry);

}  // namespace tdesign
