#include "tdesign/designs/design.hpp"

#include <algorithm>
#include <numeric>

#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/harmonics/extended.hpp"

namespace tdesign {
double target_residual(int degree) { return 1e-15 * (degree + 10); }

std::string version() { return TDESIGN_VERSION; }

namespace {

template <class Findings>
std::optional<bool> within_rounding(const Findings& f) {
  if (!f.rounding_residual) return std::nullopt;
  return f.residual <= std::max(3 * *f.rounding_residual, target_residual(f.degree));
}

Fields with_symmetry(Fields fields, const std::optional<SymmetricDegree>& found) {
  fields.emplace_back("explained_by_symmetry", found ? FieldValue(found->symmetry) : FieldValue());
  fields.emplace_back("reachable_degree", found ? field(found->reachable_degree) : FieldValue());
  return fields;
}

}  // namespace

std::optional<bool> Report::explained_by_rounding() const { return within_rounding(*this); }
std::optional<bool> WeightedReport::explained_by_rounding() const { return within_rounding(*this); }

std::vector<double> weights_with_sum(const Design& design, double sum) {
  std::vector<double> weights = design.weights;
  const std::size_t count = design.points.size();
  if (weights.empty()) {
    weights.assign(count, sum / static_cast<double>(count));
    return weights;
  }
  check_weights(weights, count);
  const Extended factor = sum / std::accumulate(weights.begin(), weights.end(), Extended(0));
  if (std::abs(narrowed(factor - 1)) > 1e-14) {
    for (double& weight : weights) weight = narrowed(factor * weight);
  }
  return weights;
}

Fields weighted_fields(const WeightedReport& r) {
  return with_symmetry({{"degree", field(r.degree)},
                        {"strength", field(r.strength)},
                        {"residual", r.residual},
                        {"verdict", weighted_verdict_names(r.verdict)},
                        {"sum", r.sum},
                        {"min", r.min},
                        {"max", r.max},
                        {"negative", field(r.negative)},
                        {"explained_by_rounding", field(r.explained_by_rounding())}},
                       r.explained_by_symmetry);
}

Fields shell_fields(const ShellReport& s) {
  return {{"b", field(s.b)},
          {"length", field(s.length)},
          {"points", field(s.points)},
          {"degree", field(s.degree)},
          {"strength", field(s.strength)},
          {"residual", s.residual},
          {"verdict", verdict_names(s.verdict)},
          {"explained_by_rounding", field(s.explained_by_rounding)},
          {"label", field(s.label)}};
}

Fields fields_of(const Design& design) {
  const Report& r = design.report;
  const Geometry geometry = r.geometry.value_or(Geometry{});
  Fields fields;
  const auto add = [&](const char* name, FieldValue value) {
    fields.emplace_back(name, std::move(value));
  };
  add("degree", field(r.degree));
  add("points", field(r.points));
  add("A", r.residual * r.residual);
  add("residual", r.residual);
  add("tolerance", r.tolerance);
  add("verdict", verdict_names(r.verdict));
  add("strength", field(r.strength));
  add("gradient_norm", field(r.gradient_norm));
  add("sigma_min", field(r.sigma_min));
  add("sigma_status", sigma_status_names(r.sigma_status));
  add("certificate", certificate_names(r.certificate));
  add("certified_residual", field(r.certified_residual));
  add("separation", field(geometry.separation));
  add("covering_radius", r.geometry ? field(geometry.covering_radius) : FieldValue{});
  add("mesh_ratio", field(geometry.mesh_ratio));
  add("duplicates", r.geometry && !r.rotation_group ? field(geometry.duplicates) : FieldValue{});
  add("rounding_residual", field(r.rounding_residual));
  add("explained_by_rounding", field(r.explained_by_rounding()));
  add("distance", field(r.distance));
  fields = with_symmetry(std::move(fields), r.explained_by_symmetry);
  add("advice", field(r.advice));
  add("point_group", field(r.point_group));
  if (r.rotation_group) add("rotation_group", *r.rotation_group);
  if (design.run) {
    const Fields run = run_fields(*design.run);
    fields.insert(fields.end(), run.begin(), run.end());
  }
  return fields;
}

Fields run_fields(const Run& run) {
  return {{"method", run.method},           {"solver", run.solver},
          {"evaluator", run.evaluator},     {"start", run.start},
          {"symmetry", run.symmetry},       {"orbits", run.orbits},
          {"seed", field(run.seed)},        {"threads", field(run.threads)},
          {"iterations", run.iterations},   {"evaluations", run.evaluations},
          {"attempts", run.attempts},       {"seconds", run.seconds},
          {"stop_reason", run.stop_reason}, {"options", run.options},
          {"stages", run.stages},           {"largest_move", field(run.largest_move)}};
}

}  // namespace tdesign
