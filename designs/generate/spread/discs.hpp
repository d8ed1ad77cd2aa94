#pragma once

#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/designs/generate/spread/strip.hpp"
#include "tdesign/designs/geometry/cell_list.hpp"
#include "tdesign/designs/symmetry/domain.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign {

/// Whether this is a large set with an empty five-fold pole. Its mesh ratio is at least 1.70, and
/// only one pattern of the points near that pole comes close.
bool has_polar_pattern(const Arrangement& arrangement);

/// The orbits of an arrangement as soft discs with momentum. Each member of the team moves a share
/// of the representatives. The result does not depend on the threads.
class Discs {
 public:
  /// `arrangement` and `team` outlive this object.
  Discs(const Arrangement& arrangement, Points representatives, const Team& team);

  /// The widest gap of find_gaps() and the least distance, in mean spacings.
  struct Flaws {
    double gap = 0, closest = HUGE_VAL;
  };

  /// Adds the law's forces to the velocities. The flaws are known only if it has holes.
  Flaws push(const DiscLaw& law);

  /// Takes a step, which also goes down the `slopes` at the transformed points, if there are any.
  /// Returns the largest squared slope.
  double move(const DiscLaw& law, std::span<const Vec3> slopes = {});

  /// If the arrangement has a polar pattern, puts the law's rings in their places and holds them
  /// there, and returns true. The innermost ring then counts for no flaw and no slope.
  bool hold_polar_rings(const DiscLaw& law);

  /// Where mirrors meet in a narrow corner, holds a point on one of them beside the axis, and
  /// returns whether there was any. A general point that got there first would stay, with twice as
  /// many images, in a tight ring round a wide hole.
  bool hold_corners();

  /// Frees the points that are held.
  void let_go() { held_.clear(); }

  /// The part of the set that this member hands to a transform, and its representatives as a
  /// solver's vector.
  const Arrangement& transformed() const { return strip_.transformed(); }
  std::span<const double> entries();

  /// Hands over the representatives. No other call may follow.
  Points release() { return strip_.everyones(set_.release()); }

 private:
  struct Velocity {
    float x = 0, y = 0, z = 0;

    static Velocity of(Vec3 v) {
      return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
    }
    Vec3 vector() const { return {x, y, z}; }
  };

  void sort(double reach);
  void accelerate(const CellList::Row& row, double stiffness);
  void note_flaws(const CellList::Row& row, Flaws& squares) const;
  Flaws worst_of(std::span<const Flaws> squares) const;

  const Arrangement& arrangement_;
  const Team& team_;
  Strip strip_;
  Team::Share own_;
  double spacing_;
  Surroundings set_;
  CellList list_;
  double free_height_ = 2;  ///< A point counts only if its |z| is below this.
  std::vector<std::pair<std::size_t, Vec3>> held_;  ///< Orbits, each with the place where it stays.
  double low_ = -1, high_ = 1;        ///< The range of z in which this member needs forces.
  std::vector<Velocity> velocities_;  ///< For each place. Only those of the representatives last.
};

}  // namespace tdesign
