// tdesign's own files, and arrays in any other HDF5 file.
#include <fmt/format.h>

#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/containers.hpp"
#include "tdesign/designs/io/containers/hdf5_file.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {
namespace {

std::optional<Run> run_in(const Hdf5Reader& file) {
  if (!file.text("stop_reason")) return std::nullopt;
  const auto text = [&](const char* name) { return file.text(name).value_or(""); };
  const auto integer = [&](const char* name) { return file.integer(name).value_or(0); };
  return Run{.method = text("method"),
             .solver = text("solver"),
             .evaluator = text("evaluator"),
             .start = text("start"),
             .symmetry = text("symmetry"),
             .orbits = integer("orbits"),
             .seed = static_cast<std::uint64_t>(integer("seed")),
             .threads = static_cast<int>(integer("threads")),
             .iterations = integer("iterations"),
             .evaluations = integer("evaluations"),
             .attempts = integer("attempts"),
             .seconds = file.real("seconds").value_or(0),
             .stop_reason = text("stop_reason"),
             .options = text("options"),
             .stages = text("stages"),
             .largest_move = file.real("largest_move")};
}

std::optional<int> stored_degree(const Hdf5Reader& file, const char* attribute,
                                 const std::string& name) {
  const auto degree = file.integer(attribute);
  if (degree && (*degree < 1 || *degree > max_degree))
    throw InputError(name + " stores an impossible degree, " + std::to_string(*degree));
  return degree;
}

PointSet read_hdf5(Source& source, const ReadOptions& options) {
  const Hdf5Reader file(source.regular_file("HDF5"));
  const std::string& name = source.name();
  const bool own = file.is_native() && (options.dataset.empty() || options.dataset == "points" ||
                                        options.dataset == "/points");
  if (!own) return read_arrays(hdf5_arrays(file, name, options.dataset), options);

  Table table(file.array("points"), name);
  const bool weighted = file.integer("format_version") == weighted_format_version;
  if (table.columns != 3) throw InputError(name + ": dataset 'points' is not N x 3");
  table.headings = {"x", "y", "z"};
  table.heading_source = "the format";
  for (const std::string vector : {"weights", "bvals", "shell"}) {
    if (!file.has(vector.c_str()) && !(weighted && vector == "weights")) continue;
    const Table column(file.array(vector), name);
    if (column.values.size() != table.rows)
      throw InputError(fmt::format("{}: '{}' does not have a value for each point", name, vector));
    table.append_column(column, vector == "weights" ? "weight" : vector);
  }
  if (options.columns && options.columns->count() != 3)
    table.warnings.push_back(spelled("`--columns` is ignored: tdesign's own files hold x y z"));
  PointSet set = interpret(std::move(table), {.normalise = options.normalise,
                                              .axes = options.axes,
                                              .expand = options.expand,
                                              .equal_weights = options.equal_weights});
  // The stored degree and run are not those of another set.
  if (options.axes || options.expand || (weighted && options.equal_weights)) return set;
  if (weighted && set.weights.empty() && !file.integer("weighted_degree"))
    throw InputError(name + " claims format version 2, but lacks that version's unequal weights");

  set.run = run_in(file);
  // A run that has failed keeps the degree that it aimed at, so that its points fail again.
  const char* claim = file.integer("tested_degree")                 ? "tested_degree"
                      : weighted && file.integer("weighted_degree") ? "weighted_degree"
                                                                    : "degree";
  if (set.run || !file.integer("tested_degree")) set.degree = stored_degree(file, claim, name);
  set.history = file.history();
  return set;
}

bool is_hdf5(Source& source) {
  return source.head().starts_with("\x89HDF") ||
         (source.is_regular_file() && is_hdf5_file(source.regular_file("")));
}

void check_hdf5_options(const WriteOptions& options) {
  if (options.columns.value_or(ColumnConvention{}).count() != 3 ||
      options.weights == WeightSum::one) {
    throw InputError(
        "an HDF5 file always holds x y z and weights that add up to 4 pi; choose another format");
  }
}

void write_hdf5(OutputFile& file, const Design& design, const WriteOptions& /*options*/,
                const std::string& /*name*/) {
  const bool weighted = are_unequal(design.weights);
  Hdf5Writer writer(weighted);
  Fields fields = fields_of(design);
  for (auto& [key, value] : weighted ? weighted_fields(design.report.weighted.value()) : Fields()) {
    if (key != "sum") fields.emplace_back("weighted_" + key, std::move(value));
  }
  for (auto& [key, value] : fields) {
    if (key == "degree" || key == "weighted_degree")
      value = degree_of(design) > 0 ? field(degree_of(design)) : FieldValue();
  }
  if (design.report.verdict == Verdict::not_a_design)
    fields.emplace_back("tested_degree", field(design.report.degree));
  writer.set_attributes(fields);
  writer.add_points("points", design.points);
  for (const auto& [name, values] : vectors_of(design, WeightSum::four_pi))
    writer.add_vector(name, values);
  writer.add_history(design.history);
  file.append(writer.finish());
}

}  // namespace

std::string unchecked_hdf5_image(const Design& design, int degree, const Run& run) {
  const bool weighted = !design.weights.empty();
  Hdf5Writer file(weighted);
  if (weighted) file.add_vector("weights", design.weights);
  file.set_attributes({{"tested_degree", std::int64_t{degree}},
                       {"points", static_cast<std::int64_t>(design.points.size())}});
  file.set_attributes(run_fields(run));
  file.add_points("points", design.points);
  file.add_history(design.history);
  return std::string(file.finish());
}

FileFormat hdf5_format() {
  return {.title = "HDF5",
          .evidence = Evidence::container_signature,
          .recognises = is_hdf5,
          .read = read_hdf5,
          .names = {"h5", "hdf5"},
          .holds_report = true,
          .check = check_hdf5_options,
          .write = write_hdf5};
}

}  // namespace tdesign
