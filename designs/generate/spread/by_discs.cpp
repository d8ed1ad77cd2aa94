#include "tdesign/designs/generate/spread/by_discs.hpp"

#include <algorithm>

#include "tdesign/designs/generate/solve/problem.hpp"
#include "tdesign/designs/generate/spread/discs.hpp"

namespace tdesign {

Points repel(const Arrangement& arrangement, Points representatives, const DiscLaw& law,
             const Team& team, const Watch& watch) {
  Discs discs(arrangement, std::move(representatives), team);
  discs.hold_polar_rings(law);
  const bool has_corners = discs.hold_corners();
  for (int step = 0; step < law.steps && watch({"start", arrangement.size(), step}); ++step) {
    if (has_corners && step == law.steps / 2) discs.let_go();
    discs.push(law);
    discs.move(law);
  }
  return discs.release();
}

Points spread_by_discs(const SolveOptions& options, const Arrangement& arrangement,
                       Points representatives, double mesh_ratio, const Watch& watch) {
  // A lower ratio is had from larger discs and smaller holes, in the shares that
  // spread_by_penalty() finds.
  DiscLaw law = tuned::spreading_discs;
  law.diameter *= std::pow(tuned::disc_mesh_ratio / mesh_ratio, 0.6);
  law.hole *= std::pow(mesh_ratio / tuned::disc_mesh_ratio, 0.4);
  // With less slack, F has softer directions. The steps need more momentum and more patience to
  // follow them.
  const double slack = std::min(arrangement.slack(options.degree), 1.0);
  law.momentum = 1 - (1 - law.momentum) * std::pow(slack, tuned::friction_power);
  law.steps = static_cast<int>(law.steps / std::pow(slack, tuned::patience_power));
  const double spacing = mean_spacing(arrangement.size());
  const double drift = tuned::solving_drift / std::pow(slack, tuned::drift_power);
  Discs discs(arrangement, std::move(representatives), *options.team);
  const Unknowns unknowns(Unknowns(arrangement), discs.transformed());
  WeylResiduals problem(options.degree, unknowns, EvaluatorKind::fast, *options.team);
  const double polar_hole = discs.hold_polar_rings(law) ? tuned::polar_hole : 0;
  std::vector<double> gradient(unknowns.size());
  const std::span<const Vec3> slopes = unknowns.triples(std::span<const double>(gradient));
  double least = HUGE_VAL;
  for (int step = 0, gained = 0;
       step < gained + law.steps && watch({"spread", arrangement.size(), step}); ++step) {
    const Discs::Flaws flaws = discs.push(law);
    problem.estimate_gradient(discs.entries(), gradient);
    const double steepest = std::sqrt(discs.move(law, slopes)) / spacing;
    const double ratio =
        std::max(2 * law.hole + flaws.gap + drift * steepest, 2 * polar_hole) / flaws.closest;
    if (ratio <= mesh_ratio) break;
    if (!(ratio - mesh_ratio < 0.8 * (least - mesh_ratio))) continue;
    least = ratio;
    gained = step;
  }
  return discs.release();
}

}  // namespace tdesign
