// The one map between a solver's vector and a configuration of points.
#pragma once

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// The vector holds three Cartesian entries for each orbit that moves. They are confined to its
/// type and normalised before use, so the poles are ordinary points. Then comes an entry v for each
/// weight, which is floor + (1 - floor) exp(scale v) and so stays positive.
class Unknowns {
 public:
  /// `arrangement` outlives this object. The floor lies below the weights of `start`.
  explicit Unknowns(const Arrangement& arrangement, const Configuration& start = {});
  explicit Unknowns(Arrangement&& arrangement, const Configuration& start = {}) = delete;

  /// For a `part` of the points of `whole`, with the same meaning of each entry.
  Unknowns(const Unknowns& whole, const Arrangement& part)
      : arrangement_(part),
        total_(whole.total_),
        weight_count_(part.weight_count()),
        floor_(whole.floor_),
        scale_(whole.scale_) {}

  const Arrangement& arrangement() const { return arrangement_; }

  /// The number N of all points.
  std::size_t total() const { return total_; }

  /// The entries of the vector, and the dimension of its tangent steps.
  std::size_t size() const { return 3 * arrangement_.orbits + weight_count_; }
  std::size_t dimension() const {
    return arrangement_.coordinates_before(arrangement_.orbits) + weight_count_;
  }

  std::vector<double> to_vector(const Configuration& configuration) const;
  Configuration to_configuration(std::span<const double> x) const;

  /// The entries of the orbits that move.
  std::span<Vec3> triples(std::span<double> x) const {
    return {reinterpret_cast<Vec3*>(x.data()), arrangement_.orbits};
  }
  std::span<const Vec3> triples(std::span<const double> x) const {
    return {reinterpret_cast<const Vec3*>(x.data()), arrangement_.orbits};
  }
  std::size_t weight_entry(std::size_t orbit) const { return 3 * arrangement_.orbits + orbit; }

  /// Replaces `v` by x + length v, with triples of unit length.
  void step(std::span<const double> x, double length, std::span<double> v) const;

  /// The number of points in an orbit that moves, divided by the group's order.
  double share(std::size_t orbit) const {
    return orbit < arrangement_.mirror_orbits() ? arrangement_.type(orbit).share() : 1;
  }

  /// The part of a vector that an orbit's representative can have.
  Vec3 confined(Vec3 v, std::size_t orbit) const {
    return orbit < arrangement_.mirror_orbits() ? arrangement_.type(orbit).confined(v) : v;
  }

  /// The representative of one orbit.
  Vec3 point(std::span<const double> x, std::size_t orbit) const {
    return normalised(confined(triple(x, orbit), orbit));
  }

  /// Fills an orbit's entries of `gradient`, from the tangential gradient at its `point`.
  void set_gradient(std::span<const double> x, std::size_t orbit, Vec3 point, Vec3 tangent,
                    std::span<double> gradient) const {
    set_triple(gradient, orbit, by_entries(x, orbit, point, tangent));
  }

  /// The same, added to the entries.
  void add_gradient(std::span<const double> x, std::size_t orbit, Vec3 point, Vec3 tangent,
                    std::span<double> gradient) const {
    set_triple(gradient, orbit, triple(gradient, orbit) + by_entries(x, orbit, point, tangent));
  }

  double weight(std::span<const double> x, std::size_t k) const {
    return floor_ + (1 - floor_) * std::exp(scale_ * x[weight_entry(k)]);
  }

  /// The derivative of a weight by its entry.
  double weight_slope(double weight) const { return scale_ * (weight - floor_); }

  /// What the weights add to l (l + 1) in the diagonal of J J'; zero without them.
  double degree_shift() const {
    return arrangement_.weighted ? weight_slope(1) * weight_slope(1) : 0;
  }

  /// Tangent steps from one vector. Each orbit in turn has its free coordinates, which are angles
  /// along its type's frame(). The weights' entries follow.
  class Chart {
   public:
    Chart() = default;
    Chart(const Unknowns& unknowns, std::span<const double> x);

    void to_local(std::span<const double> gradient, std::span<double> local) const;
    void to_step(std::span<const double> local, std::span<double> step) const;

   private:
    struct Tangent {
      std::size_t orbit;
      Vec3 direction;  ///< Scaled by the length of the orbit's entries.
    };
    std::vector<Tangent> tangents_;
    std::size_t orbits_ = 0;
  };

  /// The saved form, of files and checkpoints: all the points, and their weights if any.
  struct Saved {
    Points points;
    std::vector<double> weights;
  };
  Saved to_saved(const Configuration& configuration) const;

  /// Throws std::invalid_argument if the form does not fit the arrangement.
  Configuration from_saved(const Saved& saved) const;

  /// Gives all ranks the configuration of rank `from`, bit for bit.
  void broadcast(Configuration& configuration, const Team& team, int from) const;

 private:
  static Vec3 triple(std::span<const double> x, std::size_t i) {
    return {x[3 * i], x[3 * i + 1], x[3 * i + 2]};
  }
  /// Turns a gradient on the sphere into one by the entries. The longer those are, the less a
  /// change in them turns the point.
  Vec3 by_entries(std::span<const double> x, std::size_t orbit, Vec3 point, Vec3 tangent) const {
    return 1 / dot(triple(x, orbit), point) * confined(tangent, orbit);
  }
  static void set_triple(std::span<double> x, std::size_t i, Vec3 v) {
    x[3 * i] = v.x;
    x[3 * i + 1] = v.y;
    x[3 * i + 2] = v.z;
  }

  const Arrangement& arrangement_;
  std::size_t total_, weight_count_;
  double floor_, scale_;
};

}  // namespace tdesign
