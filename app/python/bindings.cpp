// The native half of the Python package: it converts arguments and results, and nothing else.
#include <numbers>

#include "conversions.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/option_table.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/tdesign.hpp"

namespace tdesign::python {
namespace {

/// Calls a Python function, or None, at the pace of `pulse`.
std::function<bool(const Progress&)> relay(Pulse& pulse, const nb::object& progress) {
  return [&](const Progress& p) {
    const auto call = [&] {
      if (progress.is_none()) return true;
      return truth_of(progress(std::string(p.stage), p.points, p.iteration, p.residual, p.seconds,
                               p.seconds_left)) != false;
    };
    return pulse.beat(call, p.stage);
  };
}

nb::dict to_dict(const Fields& fields) {
  nb::dict values;
  for (const auto& [name, value] : fields) values[name.c_str()] = nb::cast(value);
  return values;
}

nb::dict describe(const Design& design) {
  nb::dict fields = to_dict(fields_of(design));
  fields["count"] = design.points.size();
  fields["points"] = to_numpy(design.points.data(), design.points.size(), 3);
  fields["history"] =
      to_numpy(design.history.data(), design.history.size(), sizeof(HistoryRow) / sizeof(double));
  const auto& shares = design.report.residual_by_degree;
  fields["residual_by_degree"] = to_numpy(shares.data(), shares.size(), 0);
  const auto weights = weights_with_sum(design, 4 * std::numbers::pi);
  fields["weights"] = to_numpy(weights.data(), weights.size(), 0);
  fields["is_rule"] = design.is_rule;
  fields["weighted"] = design.report.weighted
                           ? nb::object(to_dict(weighted_fields(*design.report.weighted)))
                           : nb::none();
  nb::list shells;
  for (const ShellReport& shell : design.report.shells) shells.append(to_dict(shell_fields(shell)));
  fields["shells"] = shells;
  const ShellMarks marks(design.shells, design.points.size());
  fields["b_values"] =
      marks.are_b_values ? to_numpy(marks.values.data(), marks.values.size(), 0) : nb::none();
  fields["warnings"] = design.warnings;
  return fields;
}

/// For a set that was made from the design's arrays, which the user may have changed.
void take_labels(PointSet& set, const Design& design) {
  if (set.points.size() != design.points.size()) return;
  set.loudspeakers = design.loudspeakers;
  set.idle_rows = design.idle_rows;
  if (!design.shells.empty() && !design.shells.front().b) set.shells = design.shells;
  if (set.points == design.points) set.rows = design.rows;
}

/// Returns the design and, if it is no success, the reason.
nb::tuple run_generate(const nb::dict& keywords, const nb::object& progress) {
  const Options given(keywords);
  GenerateOptions o = given.fill(generate_options());
  given.take("degree", o.degree);
  const std::vector<std::string> warnings =
      start_from(given.get<PointSet>("keep").value_or(PointSet{}),
                 given.get<PointSet>("start_points").value_or(PointSet{}), o);
  Pulse pulse;
  o.progress = relay(pulse, progress);
  try {
    Design design = without_gil([&] { return generate(o); });
    pulse.finish();
    design.warnings.insert(design.warnings.begin(), warnings.begin(), warnings.end());
    return nb::make_tuple(std::move(design), nb::none());
  } catch (const NoDesignError& error) {
    pulse.finish();
    return nb::make_tuple(Design(error.best()), error.what());
  }
}

Design run_verify(const PointSet& set, const nb::dict& keywords) {
  const Options given(keywords);
  Pulse pulse;
  VerifyOptions o = verify_options(set, given.get<int>("degree"));
  o.proceed = [&] { return pulse.beat([] { return true; }); };

  given.take("tol", o.tolerance);
  given.choose("sigma", sigma_mode_names, o.sigma);
  given.take("threads", o.threads);
  Design design = to_design(set, without_gil([&] { return verify(set.points, o); }));
  design.is_rule = design.is_rule || given.get<bool>("is_rule").value_or(false);
  pulse.finish();
  return design;
}

/// Returns the rule and, if the points do not allow the degree, the reason and the highest they do.
nb::tuple run_weights(const PointSet& set, const nb::dict& keywords) {
  const Options given(keywords);
  Pulse pulse;
  WeightsOptions o{
      .progress = [&](const Progress& /*progress*/) { return pulse.beat([] { return true; }); },
      .coordinate_error = set.coordinate_error};
  o = given.fill(weights_options(), o);
  given.take("degree", o.degree);
  given.take("tol", o.tolerance);
  given.take("threads", o.threads);
  try {
    Design rule = without_gil([&] { return exact_weights(set.points, o); });
    copy_labels(set, rule);
    if (are_unequal(set.weights)) rule.warnings.emplace_back("the given weights are replaced");
    return nb::make_tuple(std::move(rule), nb::none(), o.degree);
  } catch (const NoWeightsError& error) {
    return nb::make_tuple(Design(error.best()), error.what(), error.highest_degree);
  } catch (const NoDesignError&) {
    pulse.finish();
    throw;
  }
}

nb::dict run_prove(const PointSet& set, const nb::dict& keywords, const nb::object& progress) {
  const Options given(keywords);
  ProveOptions o =
      prove_options(set, given.get<int>("degree"), given.get<bool>("weighted").value_or(false));
  given.take("digits", o.digits);
  given.take("threads", o.threads);
  const auto output = given.get<std::filesystem::path>("output");
  const WriteOptions writing{.force = given.get<bool>("force").value_or(false)};
  if (output) check_exact_output(*output, writing);
  if (output && !o.digits) o.digits = usual_exact_digits;
  Pulse pulse;
  o.progress = relay(pulse, progress);
  const Proof proof = without_gil([&] { return prove(set.points, o); });
  pulse.finish();
  if (output && proof.proved) write_exact(*output, proof, writing);
  nb::dict fields = to_dict(proof_fields(proof));
  fields["rows"] = proof.rows;
  return fields;
}

/// Returns the warnings.
std::vector<std::string> run_write(const std::filesystem::path& path, const Design& design,
                                   const nb::dict& keywords) {
  const Options given(keywords);
  WriteOptions o = given.fill(writing_options());
  if (const auto name = given.get<std::string>("format")) o.format = parse_format(*name);
  given.take("force", o.force);
  given.take("weighted", o.weighted);
  given.choose("symmetry", symmetry_names, o.symmetry);
  without_gil([&] { write(path, design, o); });
  return write_warnings(path, design, o);
}

nb::dict run_minimise(const nb::callable& function, const Vector& start, const nb::dict& keywords,
                      const nb::object& callback) {
  const Options given(keywords);
  MinimiseOptions o;
  given.choose("method", solver_names, o.solver);
  given.take("tol", o.stop.scaled_gradient);
  given.take("max_iterations", o.stop.max_iterations);
  given.take("initial_step", o.initial_step);
  o.callback = [&](const Iteration& state) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return callback.is_none() || state.iteration == 0 ||
           truth_of(callback(to_numpy(state.x.data(), state.x.size(), 0))) != false;
  };
  std::vector<double> x(start.data(), start.data() + start.size());
  const auto objective = [&](std::span<const double> at, std::span<double> gradient) {
    const nb::object result = function(to_numpy(at.data(), at.size(), 0));
    const auto returned = nb::cast<Vector>(result[1]);
    if (returned.size() != gradient.size())
      throw nb::value_error("the gradient must have the size of x0");
    std::copy_n(returned.data(), gradient.size(), gradient.begin());
    return nb::cast<double>(result[0]);
  };
  const Summary summary = minimise(objective, x, o);
  nb::dict result;
  result["x"] = to_numpy(x.data(), x.size(), 0);
  result["fun"] = summary.value;
  result["gradient_norm"] = summary.gradient_norm;
  result["iterations"] = summary.iterations;
  result["evaluations"] = summary.evaluations;
  result["stop_reason"] = stop_reason_names(summary.reason);
  return result;
}

template <class Target>
void add_rows(const char* purpose, std::span<const Option<Target>> table, nb::list& rows) {
  for (const Option<Target>& option : table) {
    rows.append(to_dict({{"purpose", std::string(purpose)},
                         {"name", std::string(option.name)},
                         {"alias", std::string(option.alias)},
                         {"flag", std::string(option.flag)},
                         {"value", std::string(option.value)},
                         {"kind", option_kind_names(option.member.kind)},
                         {"choices", option.member.choices},
                         {"default", option.member.get ? option.member.get({}) : FieldValue()},
                         {"help", option.help},
                         {"needs_disk", option.role == OptionRole::disk}}));
  }
}

/// File names in a message need not be UTF-8.
nb::object message_of(const std::exception& error) {
  return nb::steal(PyUnicode_DecodeFSDefault(error.what()));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, message_of(error).ptr());
  } catch (const FileError& error) {
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code, message_of(error)).ptr());
  } catch (const MemoryError& error) {
    PyErr_SetObject(PyExc_MemoryError, message_of(error).ptr());
  }
}

void define(nb::module_& m) {
  set_option_style(OptionStyle::python);
  nb::register_exception_translator(translate);
  nb::class_<PointSet>(m, "PointSet")
      .def_ro("warnings", &PointSet::warnings)
      .def("take_labels", take_labels)
      .def("set_b_values",
           [](PointSet& set, const Vector& b_values) {
             set_b_values(set, {b_values.data(), b_values.size()});
           })
      .def("set_weights", [](PointSet& set, const Vector& weights, bool single_precision) {
        set_weights(set, {weights.data(), weights.data() + weights.size()}, single_precision);
      });
  nb::class_<Design>(m, "Design").def("describe", describe);
  m.def("version", version);
  m.def("options", [] {
    nb::list rows;
    add_rows("generate", generate_options(), rows);
    add_rows("read", reading_options(), rows);
    add_rows("write", writing_options(), rows);
    add_rows("harmonics", harmonic_options(), rows);
    return rows;
  });
  define_expansion(m);
  m.def("read", [](const std::filesystem::path& path, const nb::dict& keywords) {
    const ReadOptions o = Options(keywords).reading();
    return without_gil([&] { return read(path, o); });
  });
  m.def("from_array", [](const Rows& rows, bool single_precision, const nb::dict& keywords) {
    return read_from_array({rows.data(), rows.size()}, rows.shape(1), single_precision,
                           Options(keywords).reading());
  });
  m.def("generate", run_generate, nb::arg("options"), nb::arg("progress").none());
  m.def("verify", run_verify);
  m.def("prove", run_prove, nb::arg("points"), nb::arg("options"), nb::arg("progress").none());
  m.def("weights", run_weights);
  m.def("write", run_write);
  m.def("plot",
        [](const std::filesystem::path& path, const Design& design, const std::string& title,
           bool force) { without_gil([&] { plot(path, design, title, force); }); });
  m.def("catalogue", [](int degree, bool weighted, const nb::dict& keywords) {
    std::optional<Symmetry> symmetry;
    Options(keywords).choose("symmetry", symmetry_names, symmetry);
    Catalogued found = without_gil([&] { return take_from_catalogue(degree, weighted, symmetry); });
    return nb::make_tuple(std::move(found.design), found.entry.proved);
  });
  m.def("catalogue_sizes", [](bool weighted, const nb::dict& keywords) {
    std::optional<Symmetry> symmetry;
    Options(keywords).choose("symmetry", symmetry_names, symmetry);
    nb::dict sizes;
    for (const CatalogueEntry& entry : catalogue_entries(weighted, symmetry))
      sizes[nb::int_(entry.degree)] = entry.points;
    return sizes;
  });
  m.def("minimise", run_minimise, nb::arg("function"), nb::arg("start"), nb::arg("options"),
        nb::arg("callback").none());
}

}  // namespace
}  // namespace tdesign::python

NB_MODULE(_core, module) { tdesign::python::define(module); }
