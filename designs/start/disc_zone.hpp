#pragma once

#include "tdesign/harmonics/kernels/discs.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// Soft discs on a part of the sphere. Each step sorts them into bands of latitude as high as a
/// disc is wide, and each band into cells, to find those that touch.
class DiscZone {
 public:
  /// Only a zone's own discs are a result. Its guests move too, so that the own ones meet no edge.
  enum class Role : char { own, guest, fixed };
  struct Member {
    Vec3 place, velocity;
    Role role;
  };

  DiscZone(DiscForces forces, std::size_t count);

  /// Before the first step, `count` times.
  void add(const Member& member);

  void step();

  /// From north to south.
  void copy_own(std::span<Vec3> places) const;

 private:
  struct Band {
    std::uint32_t first_cell;
    int cells;
    float reach;  ///< Half the width that a disc of this band can touch, in turns.
  };
  struct BandRange {
    int first, last;
  };
  BandRange sort();

  DiscForces forces_;
  std::vector<Band> bands_;
  Discs discs_, sorted_;
  std::vector<Role> roles_, sorted_roles_;
  std::vector<float> heights_, turns_;
  std::vector<std::uint32_t> places_, starts_;
};

}  // namespace tdesign
