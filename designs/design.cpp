#include "tdesign/designs/design.hpp"

#include <algorithm>

#include "tdesign/designs/base/field.hpp"

namespace tdesign {
double target_residual(int degree) { return 1e-15 * (degree + 10); }

std::string version() { return TDESIGN_VERSION; }

std::optional<bool> Report::explained_by_rounding() const {
  if (!rounding_residual) return std::nullopt;
  return residual <= std::max(3 * *rounding_residual, target_residual(degree));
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
  add("duplicates", r.geometry ? field(geometry.duplicates) : FieldValue{});
  add("rounding_residual", field(r.rounding_residual));
  add("explained_by_rounding", field(r.explained_by_rounding()));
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
          {"stop_reason", run.stop_reason}, {"options", run.options}};
}

}  // namespace tdesign
