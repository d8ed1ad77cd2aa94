#include "tdesign/designs/descent/unknowns.hpp"

#include <stdexcept>

namespace tdesign {

std::vector<double> Unknowns::to_vector(const Configuration& configuration) const {
  std::vector<double> x(size());
  for (std::size_t i = 0; i < arrangement_.orbits; ++i)
    set_triple(x, i, configuration.representatives[i]);
  return x;
}

Configuration Unknowns::to_configuration(std::span<const double> x) const {
  Configuration configuration{Points(arrangement_.orbits)};
  for (std::size_t i = 0; i < arrangement_.orbits; ++i)
    configuration.representatives[i] = point(x, i);
  return configuration;
}

Unknowns::Chart::Chart(const Unknowns& unknowns, std::span<const double> x)
    : frames_(unknowns.arrangement_.orbits) {
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    const TangentFrame frame = tangent_frame(point(x, i));
    const double length = norm(triple(x, i));
    frames_[i] = {length * frame.u, length * frame.v};
  }
}

void Unknowns::Chart::to_local(std::span<const double> gradient, std::span<double> local) const {
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    local[2 * i] = dot(triple(gradient, i), frames_[i].u);
    local[2 * i + 1] = dot(triple(gradient, i), frames_[i].v);
  }
}

void Unknowns::Chart::to_step(std::span<const double> local, std::span<double> step) const {
  for (std::size_t i = 0; i < frames_.size(); ++i)
    set_triple(step, i, local[2 * i] * frames_[i].u + local[2 * i + 1] * frames_[i].v);
}

Unknowns::Saved Unknowns::to_saved(const Configuration& configuration) const {
  return {arrangement_.expand(configuration.representatives)};
}

Configuration Unknowns::from_saved(const Saved& saved) const {
  if (saved.points.size() != arrangement_.size())
    throw std::invalid_argument("its points do not fit its symmetry");
  return {arrangement_.representatives(saved.points)};
}

void Unknowns::broadcast(Configuration& configuration, const Team& team, int from) const {
  Points& points = configuration.representatives;
  points.resize(arrangement_.orbits);
  team.broadcast({reinterpret_cast<double*>(points.data()), 3 * points.size()}, from);
}

void Unknowns::shake(Configuration& configuration, double spacings, Random& random) const {
  jitter(configuration.representatives, spacings, arrangement_.size(), random);
}

}  // namespace tdesign
