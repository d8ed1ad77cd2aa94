#include "tdesign/designs/generate/plan/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/option_table.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign {
namespace {

CheckpointStore* default_store = nullptr;

constexpr std::array<const char*, most_mirror_types> mirror_fields{
    "on_first_mirrors", "on_second_mirrors", "on_third_mirrors"};

/// A saved run's fields by their names. One of another type counts as absent.
class SavedFields {
 public:
  explicit SavedFields(const Fields& fields) : fields_(fields) {}

  std::optional<std::string> text(std::string_view name) const { return find<std::string>(name); }
  std::optional<std::int64_t> integer(std::string_view name) const {
    return find<std::int64_t>(name);
  }
  std::optional<double> real(std::string_view name) const {
    return integer(name) ? std::optional<double>(integer(name)) : find<double>(name);
  }

 private:
  template <class T>
  std::optional<T> find(std::string_view name) const {
    const T* value = find_field<T>(fields_, name);
    return value != nullptr ? std::optional(*value) : std::nullopt;
  }

  const Fields& fields_;
};

Fields checkpoint_fields(const Request& o, const Solution& s) {
  const bool started = std::isfinite(s.residual);
  Fields fields{
      {"checkpoint", std::int64_t{1}},
      {"degree", std::int64_t{o.degree}},
      {"weighted_degree", o.weighted ? field(o.degree) : FieldValue()},
      {"asked_any_count", o.points || o.fewest ? FieldValue() : field(1)},

      {"start_steps", !started && s.start_steps > 0 ? field(s.start_steps) : FieldValue()},
      {"from_points", std::int64_t{o.start_points.empty() ? 0 : 1}},
      {"symmetry", symmetry_names(s.arrangement.symmetry)},
      {"axes", std::int64_t{s.arrangement.axes}},
      {mirror_fields[0], field(s.arrangement.on_mirrors[0])},
      {mirror_fields[1], field(s.arrangement.on_mirrors[1])},
      {mirror_fields[2], field(s.arrangement.on_mirrors[2])},
      {"solver", solver_names(s.solver)},
      {"evaluator", evaluator_names(s.evaluator)},
      {"solver_residual", started ? FieldValue(s.residual) : FieldValue()},
      {"first_gradient_norm", s.first_gradient_norm},
      {"iterations", s.iterations},
      {"evaluations", s.evaluations},
      {"attempts", s.attempts}};
  for (const GenerateOption& option : generate_options()) {
    if (option.saved_as.empty()) continue;
    FieldValue value = option.member.get(o);
    if (const bool* on = std::get_if<bool>(&value)) value = *on ? field(1) : FieldValue();
    fields.emplace_back(option.saved_as, std::move(value));
  }
  return fields;
}

GenerateOptions problem_in(const SavedFields& file) {
  GenerateOptions o;
  check_degree(file.integer("degree").value_or(0));
  o.degree = static_cast<int>(file.integer("degree").value_or(0));
  for (const GenerateOption& option : generate_options()) {
    const std::string_view name = option.saved_as;
    const OptionKind kind = option.member.kind;
    const FieldValue value = kind == OptionKind::flag ? FieldValue(file.integer(name).has_value())
                             : kind == OptionKind::integer ? field(file.integer(name))
                             : kind == OptionKind::real    ? field(file.real(name))
                                                           : field(file.text(name));
    if (!name.empty() && value != FieldValue()) option.member.set(o, value);
  }
  o.fewest = !o.points && !file.integer("asked_any_count");
  o.weighted = file.integer("weighted_degree").has_value();
  return o;
}

Arrangement arrangement_in(const SavedFields& file, std::size_t points, const Request& o) {
  Arrangement a{symmetry_names.parse(file.text("symmetry").value_or("")), 0,
                static_cast<unsigned>(file.integer("axes").value_or(0)), o.kept, o.weighted};
  if (a.axes >> a.group().axis_orbits.size() != 0)
    throw std::invalid_argument("its symmetry has no such axes");
  for (std::size_t k = 0; k < mirror_fields.size(); ++k) {
    const auto count = static_cast<std::uint64_t>(file.integer(mirror_fields.at(k)).value_or(0));
    if (count > (k < a.types().on_mirrors.size() ? points : 0))
      throw std::invalid_argument("its symmetry has no such mirrors");
    a.orbits += a.on_mirrors.at(k) = count;
  }
  a.orbits += (points - std::min(points, a.size())) / a.group().order();
  return a;
}

/// The points to save before the start is made. A resumed run makes its start again, so unless the
/// user gave points, any will do.
Unknowns::Saved before_the_start(const Request& o, const GivenPoints& given) {
  if (o.given) return given.to_user(*o.given);
  const auto count = static_cast<std::size_t>(o.points.value_or(least_points(o.degree)));
  const Points rest = spiral_points(count - std::min(count, o.keep.size()));
  return Solution{{.orbits = rest.size(), .kept = o.keep, .weighted = o.weighted}, {rest}}.saved();
}

[[noreturn]] void refuse_damaged(const std::filesystem::path& path, const std::exception& cause) {
  throw InputError(fmt::format("{} is a damaged checkpoint: {}", path.string(), cause.what()));
}

}  // namespace

void set_default_store(CheckpointStore* store) { default_store = store; }

CheckpointStore& store_of(const GenerateOptions& options) {
  CheckpointStore* const store = options.store != nullptr ? options.store : default_store;
  if (store == nullptr)
    throw InputError("checkpoints need a store: give one, or link tdesign::files");
  return *store;
}

Checkpoint read_checkpoint(const GenerateOptions& options) {
  const std::filesystem::path& path = options.resume;
  SavedRun run = store_of(options).load(path);
  const SavedFields file(run.fields);
  if (!file.integer("checkpoint")) {
    throw InputError(path.string() +
                     spelled(" is not a checkpoint; to refine its points, use `--start`"));
  }
  try {
    GenerateOptions problem = problem_in(file);
    problem.keep = std::move(run.kept);
    if (file.integer("from_points") == 1) {
      check_unit_vectors(run.points);
      const auto kept =
          static_cast<std::ptrdiff_t>(std::min(run.points.size(), problem.keep.size()));
      problem.start_points.assign(run.points.begin() + kept, run.points.end());
      if (run.weights.size() == run.points.size())
        problem.start_weights.assign(run.weights.begin() + kept, run.weights.end());
    }
    return {std::move(problem), std::move(run)};
  } catch (const std::invalid_argument& error) {
    refuse_damaged(path, error);
  }
}

Solution solution_in(Checkpoint checkpoint, const Request& o, const GivenPoints& given) try {
  SavedRun& run = checkpoint.run;

  const SavedFields file(run.fields);
  Solution s;
  s.attempts = file.integer("attempts").value_or(0);
  s.residual = file.real("solver_residual").value_or(s.residual);
  s.start_steps = std::max<std::int64_t>(file.integer("start_steps").value_or(0), 0);
  if (!std::isfinite(s.residual) && s.start_steps == 0) return s;

  check_unit_vectors(run.points);
  s.arrangement = o.given ? o.given->arrangement : arrangement_in(file, run.points.size(), o);
  s.configuration =
      Unknowns(s.arrangement)
          .from_saved(given.from_user({std::move(run.points), std::move(run.weights)}));
  s.solver = solver_names.parse(file.text("solver").value_or(""));
  s.evaluator = evaluator_names.parse(file.text("evaluator").value_or(""));
  s.first_gradient_norm = file.real("first_gradient_norm").value_or(0);
  s.history = std::move(run.history);
  s.iterations = static_cast<std::int64_t>(s.history.size());
  s.evaluations = file.integer("evaluations").value_or(0);
  return s;
} catch (const std::invalid_argument& error) {
  refuse_damaged(o.resume, error);
}

SavedRun saved_run(const Solution& solution, const Request& o, const GivenPoints& given) {
  Unknowns::Saved saved = std::isfinite(solution.residual) || solution.start_steps > 0
                              ? given.to_user(solution)
                              : before_the_start(o, given);
  return {checkpoint_fields(o, solution), std::move(saved.points), o.keep, std::move(saved.weights),
          solution.history};
}

}  // namespace tdesign
