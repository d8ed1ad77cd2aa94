#include "tdesign/designs/generate/solve/unknowns.hpp"

#include <algorithm>
#include <stdexcept>

#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

Unknowns::Unknowns(const Arrangement& arrangement, const Configuration& start)
    : arrangement_(arrangement),
      total_(arrangement.size()),
      weight_count_(arrangement.weight_count()),
      floor_(tuned::weight_floor),
      scale_(tuned::weight_scale * std::sqrt(static_cast<double>(arrangement.size()))) {
  if (start.weights.empty()) return;
  if (const double least = std::ranges::min(start.weights); least <= floor_) floor_ = least / 2;
}

std::vector<double> Unknowns::to_vector(const Configuration& configuration) const {
  std::vector<double> x(size());
  for (std::size_t i = 0; i < arrangement_.orbits; ++i)
    set_triple(x, i, confined(configuration.representatives[i], i));
  for (std::size_t k = 0; k < configuration.weights.size(); ++k) {
    const double above = std::max(configuration.weights[k] - floor_, 1e-16 * floor_);
    x[weight_entry(k)] = std::log(above / (1 - floor_)) / scale_;
  }
  return x;
}

Configuration Unknowns::to_configuration(std::span<const double> x) const {
  Configuration configuration{Points(arrangement_.orbits)};
  for (std::size_t i = 0; i < arrangement_.orbits; ++i)
    configuration.representatives[i] = point(x, i);
  for (std::size_t k = 0; k < weight_count_; ++k) configuration.weights.push_back(weight(x, k));
  return configuration;
}

void Unknowns::step(std::span<const double> x, double length, std::span<double> v) const {
  parallel_for(arrangement_.orbits, 4096, true, [&](std::size_t i) {
    set_triple(v, i, normalised(confined(triple(x, i) + length * triple(v, i), i)));
  });
  for (std::size_t k = weight_entry(0); k < size(); ++k) v[k] = x[k] + length * v[k];
}

Unknowns::Chart::Chart(const Unknowns& unknowns, std::span<const double> x)
    : orbits_(unknowns.arrangement_.orbits) {
  for (std::size_t i = 0; i < orbits_; ++i) {
    const OrbitType& type = unknowns.arrangement_.type(i);
    const TangentFrame frame = type.frame(unknowns.point(x, i));
    const double length = norm(type.confined(triple(x, i)));
    tangents_.push_back({i, length * frame.u});
    if (type.freedom == 2) tangents_.push_back({i, length * frame.v});
  }
}

void Unknowns::Chart::to_local(std::span<const double> gradient, std::span<double> local) const {
  for (std::size_t k = 0; k < tangents_.size(); ++k)
    local[k] = dot(triple(gradient, tangents_[k].orbit), tangents_[k].direction);
  std::ranges::copy(gradient.subspan(3 * orbits_), local.subspan(tangents_.size()).begin());
}

void Unknowns::Chart::to_step(std::span<const double> local, std::span<double> step) const {
  std::ranges::fill(step.first(3 * orbits_), 0.0);
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    const auto [i, direction] = tangents_[k];
    set_triple(step, i, triple(step, i) + local[k] * direction);
  }
  std::ranges::copy(local.subspan(tangents_.size()), step.subspan(3 * orbits_).begin());
}

Unknowns::Saved Unknowns::to_saved(const Configuration& configuration) const {
  std::vector<double> weights = configuration.weights;
  weights.resize(weight_count_, 1);
  return {arrangement_.expand(configuration.representatives), arrangement_.expand_weights(weights)};
}

Configuration Unknowns::from_saved(const Saved& saved) const {
  if (saved.points.size() != arrangement_.size())
    throw std::invalid_argument("its points do not fit its symmetry");
  if (arrangement_.weighted &&
      (saved.weights.size() != saved.points.size() ||
       !std::ranges::all_of(saved.weights, [](double w) { return w > 0 && std::isfinite(w); })))
    throw std::invalid_argument("it lacks a positive weight for each point");
  return {arrangement_.representatives(saved.points), arrangement_.orbit_weights(saved.weights)};
}

void Unknowns::broadcast(Configuration& configuration, const Team& team, int from) const {
  Points& points = configuration.representatives;
  points.resize(arrangement_.orbits);
  team.broadcast({reinterpret_cast<double*>(points.data()), 3 * points.size()}, from);
  configuration.weights.resize(weight_count_, 1);
  team.broadcast(configuration.weights, from);
}

}  // namespace tdesign
