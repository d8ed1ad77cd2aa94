#include "tdesign/designs/run/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/base/field.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/hdf5.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/start/starts.hpp"

namespace tdesign {
namespace {

Fields checkpoint_fields(const GenerateOptions& o, const Solution& s) {
  const bool started = std::isfinite(s.residual);
  return {{"checkpoint", std::int64_t{1}},
          {"degree", std::int64_t{o.degree}},
          {"method", method_names(o.method)},
          {"seed", static_cast<std::int64_t>(o.seed)},
          {"asked_points", field(o.points)},
          {"weighted_degree", o.weighted ? field(o.degree) : FieldValue()},
          {"asked_any_count", o.points || o.fewest ? FieldValue() : field(1)},
          {"asked_solver", field(solver_names, o.solver)},
          {"asked_evaluator", field(evaluator_names, o.evaluator)},
          {"asked_start", field(start_names, o.start)},
          {"asked_symmetry", field(symmetry_names, o.symmetry)},
          {"asked_tolerance", field(o.tolerance)},
          {"asked_mesh_ratio", field(o.max_mesh_ratio)},
          {"from_points", std::int64_t{o.start_points.empty() ? 0 : 1}},
          {"symmetry", symmetry_names(s.arrangement.symmetry)},
          {"axes", std::int64_t{s.arrangement.axes}},
          {"solver", solver_names(s.solver)},
          {"evaluator", evaluator_names(s.evaluator)},
          {"solver_residual", started ? FieldValue(s.residual) : FieldValue()},
          {"first_gradient_norm", s.first_gradient_norm},
          {"iterations", s.iterations},
          {"evaluations", s.evaluations},
          {"attempts", s.attempts}};
}

GenerateOptions problem_in(const Hdf5Reader& file) {
  const auto parse = [&](const auto& names, const char* attribute) {
    const auto name = file.text(attribute);
    return name ? std::optional(names.parse(*name)) : std::nullopt;
  };
  GenerateOptions o;
  check_degree(file.integer("degree").value_or(0));
  o.degree = static_cast<int>(file.integer("degree").value_or(0));
  o.points = file.integer("asked_points");
  o.fewest = !o.points && !file.integer("asked_any_count");
  o.weighted = file.integer("weighted_degree").has_value();
  o.method = parse(method_names, "method").value_or(Method::automatic);
  o.solver = parse(solver_names, "asked_solver");
  o.evaluator = parse(evaluator_names, "asked_evaluator");
  o.start = parse(start_names, "asked_start");
  o.symmetry = parse(symmetry_names, "asked_symmetry");
  o.seed = file.integer("seed").value_or(1);
  o.tolerance = file.real("asked_tolerance");
  o.max_mesh_ratio = file.real("asked_mesh_ratio");
  if (file.has("kept")) o.keep = file.points("kept");
  return o;
}

Solution solution_in(const Hdf5Reader& file, const Unknowns::Saved& saved,
                     const GenerateOptions& problem) {
  Solution s;
  s.attempts = file.integer("attempts").value_or(0);
  s.residual = file.real("solver_residual").value_or(s.residual);
  if (!std::isfinite(s.residual)) return s;

  const Points& points = saved.points;
  check_unit_vectors(points);
  s.arrangement = {symmetry_names.parse(file.text("symmetry").value_or("")), 0,
                   static_cast<unsigned>(file.integer("axes").value_or(0)), problem.keep,
                   problem.weighted};
  if (s.arrangement.axes >> s.arrangement.group().axis_orbits.size() != 0)
    throw std::invalid_argument("its symmetry has no such axes");
  s.arrangement.orbits = (points.size() - std::min(points.size(), s.arrangement.size())) /
                         s.arrangement.group().order();
  s.configuration = Unknowns(s.arrangement).from_saved(saved);
  s.solver = solver_names.parse(file.text("solver").value_or(""));
  s.evaluator = evaluator_names.parse(file.text("evaluator").value_or(""));
  s.first_gradient_norm = file.real("first_gradient_norm").value_or(0);
  s.history = file.history();
  s.iterations = static_cast<std::int64_t>(s.history.size());
  s.evaluations = file.integer("evaluations").value_or(0);
  return s;
}

/// The run will make its start again, so without start points any points will do.
Unknowns::Saved before_the_start(const GenerateOptions& o) {
  const auto count = static_cast<std::size_t>(o.points.value_or(least_points(o.degree)));
  const Points rest = o.start_points.empty() ? spiral_points(count - std::min(count, o.keep.size()))
                                             : o.start_points;
  const Arrangement arrangement{.orbits = rest.size(), .kept = o.keep, .weighted = o.weighted};
  return Unknowns(arrangement).to_saved(given_start(arrangement, rest, o.start_weights));
}

}  // namespace

Checkpoint read_checkpoint(const std::filesystem::path& path) {
  const Hdf5Reader file(path);
  if (!file.integer("checkpoint")) {
    throw InputError(path.string() +
                     spelled(" is not a checkpoint; to refine its points, use `--start`"));
  }
  try {
    Checkpoint checkpoint{problem_in(file)};
    Unknowns::Saved saved{file.points("points")};
    if (checkpoint.problem.weighted) saved.weights = file.array("weights").values;
    checkpoint.solution = solution_in(file, saved, checkpoint.problem);
    if (file.integer("from_points") == 1) {
      const Points& points = saved.points;
      const std::size_t kept = std::min(points.size(), checkpoint.problem.keep.size());
      checkpoint.problem.start_points.assign(points.begin() + static_cast<std::ptrdiff_t>(kept),
                                             points.end());
      if (saved.weights.size() == points.size()) {
        checkpoint.problem.start_weights.assign(
            saved.weights.begin() + static_cast<std::ptrdiff_t>(kept), saved.weights.end());
      }
    }
    return checkpoint;
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("{} is a damaged checkpoint: {}", path.string(), error.what()));
  }
}

void CheckpointWriter::save(const Solution& solution) {
  if (options_.checkpoint.empty() || options_.team->rank() != 0) return;
  const double start = monitor_.seconds();
  Hdf5Writer file(options_.weighted);
  file.set_attributes(checkpoint_fields(options_, solution));
  const Unknowns::Saved saved =
      std::isfinite(solution.residual) ? solution.saved() : before_the_start(options_);
  file.add_points("points", saved.points);
  if (options_.weighted) file.add_vector("weights", saved.weights);
  if (!options_.keep.empty()) file.add_points("kept", options_.keep);
  file.add_history(solution.history);
  OutputFile output(options_.checkpoint, true);
  output.append(file.image());
  output.commit();
  due_ = monitor_.seconds() +
         std::max(options_.checkpoint_interval, 20 * (monitor_.seconds() - start));
}

void CheckpointWriter::save_if_due(const std::function<Solution()>& solution) {
  const Team& team = *options_.team;
  if (options_.checkpoint.empty() || !team.any(team.rank() == 0 && monitor_.seconds() >= due_))
    return;
  save_if_possible(solution());
}

void CheckpointWriter::save_if_possible(const Solution& solution) {
  try {
    save(solution);
  } catch (const FileError& error) {
    failure_ = error.what();
    due_ = monitor_.seconds() + std::max(options_.checkpoint_interval, 10.0);
  }
}

}  // namespace tdesign
