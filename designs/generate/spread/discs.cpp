#include "tdesign/designs/generate/spread/discs.hpp"

#include <algorithm>
#include <bit>
#include <numbers>
#include <optional>
#include <utility>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

bool has_polar_pattern(const Arrangement& arrangement) {
  return arrangement.symmetry == axial_group(AxialFamily::cn, 5) &&
         arrangement.size() >= tuned::least_for_five_fold && arrangement.kept.empty() &&
         std::popcount(arrangement.axes) < 2;
}

Discs::Discs(const Arrangement& arrangement, Points representatives, const Team& team)
    : arrangement_(arrangement),
      team_(team),
      strip_(arrangement, representatives, team),
      own_(strip_.own()),
      spacing_(mean_spacing(arrangement.size())),
      set_(strip_.seen(), strip_.cut(std::move(representatives))),
      velocities_(strip_.seen().orbits) {
  // A slight velocity of its own parts a disc from one that is rounded to the same place.
  parallel_for(velocities_.size(), 8192, true, [&](std::size_t i) {
    const auto part = [&](std::uint32_t factor) {
      return static_cast<std::uint32_t>((strip_.first_seen() + i) * factor) * 0x1p-32 - 0.5;
    };
    velocities_[i] =
        Velocity::of(0.002 * spacing_ * Vec3{part(3518319155), part(2882110345), part(2360945575)});
  });
}

std::span<const double> Discs::entries() {
  return entries_of(
      set_.representatives().subspan(strip_.first_transformed(), transformed().orbits));
}

bool Discs::hold_polar_rings(const DiscLaw& law) {
  const auto count = static_cast<std::size_t>(law.held_rings);
  if (count == 0 || !has_polar_pattern(arrangement_)) return false;
  const std::span<Vec3> points = set_.representatives();
  for (const double side : {1, -1}) {
    if (std::ranges::count(arrangement_.fixed_points(), side, &Vec3::z) > 0) continue;
    std::vector<double> heights(points.size());
    std::ranges::transform(points, heights.begin(), [side](Vec3 p) { return side * p.z; });
    for (const auto& [distance, phi] : std::span(tuned::polar_rings).first(count)) {
      const auto nearest =
          static_cast<std::size_t>(std::ranges::max_element(heights) - heights.begin());
      // The pole may lie in another member's strip.
      if (std::exchange(heights[nearest], -2) < std::cos(6 * spacing_)) break;
      const double theta = distance * spacing_;
      points[nearest] = {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi),
                         side * std::cos(theta)};
      held_.emplace_back(nearest, points[nearest]);
    }
  }
  free_height_ = std::cos(spacing_);
  return true;
}

bool Discs::hold_corners() {
  const std::span<Vec3> points = set_.representatives();
  const std::size_t held_before = held_.size();
  const OrbitTypes& types = arrangement_.types();
  for (std::size_t k = 0; k < types.on_axes.size(); ++k) {
    if (types.mirrors_through[k] == 0) continue;
    const int mirrors = types.on_axes[k].stabiliser / 2;
    const bool taken = ((arrangement_.axes | arrangement_.kept.axes()) >> k & 1) != 0;
    // A general point does no harm if it has four images round an empty axis, or eight round a
    // point.
    if (2 * mirrors <= (taken ? 8 : 4)) continue;
    const double radius =
        spacing_ *
        std::max(taken ? 1.0 : 0.0, tuned::corner_gap / (2 * std::sin(std::numbers::pi / mirrors)));
    double least = radius + tuned::corner_reach * spacing_;
    std::optional<std::pair<std::size_t, Vec3>> nearest;
    for (const Vec3 axis : arrangement_.group().axis_orbits[k]) {
      for (std::size_t i = 0; i < arrangement_.mirror_orbits(); ++i) {
        const OrbitType& mirror = arrangement_.type(i);
        const double distance = norm(points[i] - axis);
        if (distance >= least || distance == 0 || std::abs(dot(axis, mirror.normal)) > 1e-9)
          continue;
        least = distance;
        nearest = {i, normalised(mirror.confined(axis + radius / distance * (points[i] - axis)))};
      }
    }
    if (!nearest) continue;
    points[nearest->first] = nearest->second;
    held_.push_back(*nearest);
  }
  return held_.size() > held_before;
}

void Discs::sort(double reach) {
  set_.gather(reach);
  const std::span<const Vec3> places = set_.places();
  if (team_.size() > 1) {
    low_ = 1;
    high_ = -1;
    const auto include = [&](Vec3 p) {
      low_ = std::min(low_, p.z);
      high_ = std::max(high_, p.z);
    };
    for (const Vec3 p : places.subspan(own_.begin, own_.size)) include(p);
    for (const Surroundings::Seat& seat : set_.seats()) {
      if (seat.orbit - own_.begin < own_.size) include(places[seat.place]);
    }
  }
  list_.assign(places, reach, low_, high_);
  velocities_.resize(places.size());
}

void Discs::accelerate(const CellList::Row& row, double stiffness) {
  const auto factor = static_cast<float>(stiffness);
  const auto [x, y, z] = row.vectors;
  for (std::uint32_t k = 0; k < row.own.end - row.own.begin; ++k) {
    Velocity& v = velocities_[list_.index(row.own.begin + k)];
    v = {v.x + factor * x[k], v.y + factor * y[k], v.z + factor * z[k]};
  }
}

void Discs::note_flaws(const CellList::Row& row, Flaws& squares) const {
  const auto [x, y, z] = row.vectors;
  Flaws found = squares;
  for (std::uint32_t k = 0; k < row.own.end - row.own.begin; ++k) {
    const double gap = x[k] * x[k] + y[k] * y[k] + z[k] * z[k], closest = row.numbers[k];
    if (gap <= found.gap && closest >= found.closest) continue;
    // The other points lack some of their neighbours.
    const Vec3 p = set_.places()[list_.index(row.own.begin + k)];
    if (set_.domain().depth(p) >= -1e-9 && low_ <= p.z && p.z <= high_ &&
        std::abs(p.z) < free_height_)
      found = {std::max(found.gap, gap), std::min(found.closest, closest)};
  }
  squares = found;
}

Discs::Flaws Discs::worst_of(std::span<const Flaws> squares) const {
  const double gap = team_.largest(std::ranges::max(squares, {}, &Flaws::gap).gap);
  const double closest = -team_.largest(-std::ranges::min(squares, {}, &Flaws::closest).closest);
  return {std::sqrt(gap) / spacing_, std::sqrt(closest) / spacing_};
}

Discs::Flaws Discs::push(const DiscLaw& law) {
  const auto length = [&](double spacings) { return static_cast<float>(spacings * spacing_); };
  const DiscShape shape{length(law.diameter), length(law.core),
                        static_cast<float>(law.core_stiffness)};
  const float reach = length(std::max(law.diameter, 2.1 * law.hole));
  sort(reach);
  for (const auto [orbit, place, element] : set_.seats())
    velocities_[place] = Velocity::of((*element)(velocities_[orbit].vector()));
  std::vector<Flaws> squares(thread_count());
  list_.for_each_row([&](const CellList::Row& row) {
    sum_overlaps(row, shape, row.vectors);
    accelerate(row, law.stiffness);
    if (law.hole == 0) return;
    find_gaps(row, length(law.hole), reach, row.vectors, row.numbers);
    accelerate(row, law.suction);
    note_flaws(row, squares[row.worker]);
  });
  for (const auto [orbit, place, element] : set_.seats())
    velocities_[orbit] = Velocity::of(element->inverse(velocities_[place].vector()));
  return law.hole > 0 ? worst_of(squares) : Flaws{};
}

double Discs::move(const DiscLaw& law, std::span<const Vec3> slopes) {
  const std::span<Vec3> points = set_.representatives();
  const std::size_t on_mirrors = arrangement_.mirror_orbits(), skipped = strip_.first_transformed();
  constexpr std::size_t chunk = 4096;
  std::vector<double> steepest(own_.size / chunk + 1);
  parallel_ranges(own_.size, chunk, true, [&](std::size_t begin, std::size_t end) {
    const double descent = law.descent, momentum = law.momentum;
    double most = 0;
    for (std::size_t i = own_.begin + begin; i < own_.begin + end; ++i) {
      const Vec3 before = points[i], slope = slopes.empty() ? Vec3{} : slopes[i - skipped];
      Vec3 after = before + velocities_[i].vector() - descent * slope;
      if (i < on_mirrors) after = arrangement_.type(i).confined(after);
      points[i] = after = 1 / norm(after) * after;
      velocities_[i] = Velocity::of(momentum * (after - before));
      if (std::abs(before.z) < free_height_) most = std::max(most, dot(slope, slope));
    }
    steepest[begin / chunk] = most;
  });
  for (const auto& [orbit, place] : held_) {
    points[orbit] = place;
    velocities_[orbit] = {};
  }
  strip_.exchange(points);
  return team_.largest(std::ranges::max(steepest));
}

}  // namespace tdesign
