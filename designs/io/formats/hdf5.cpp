// tdesign's own files, and arrays in any other HDF5 file.

#include "tdesign/designs/io/files/hdf5.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {
namespace {

constexpr std::string_view hdf5_signature = "\x89HDF\r\n\x1a\n";

/// The signature may follow a user block.
bool is_hdf5(std::string_view head) {
  if (head.starts_with(hdf5_signature.substr(0, 4))) return true;
  for (std::size_t at = 512; at < head.size(); at *= 2) {
    if (head.substr(at).starts_with(hdf5_signature)) return true;
  }
  return false;
}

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
             .options = text("options")};
}

PointSet read_hdf5(Source& source, const ReadOptions& options) {
  const Hdf5Reader file(source.regular_file("HDF5"));
  const std::string& name = source.name();
  const bool own = file.is_native() && (options.dataset.empty() || options.dataset == "points" ||
                                        options.dataset == "/points");
  if (!own) {
    const auto entries = file.arrays();
    return interpret(Table(file.array(choose_array(entries, options.dataset, name).name), name),
                     options);
  }
  Table table(file.array("points"), name);
  table.headings = {"x", "y", "z"};
  // --columns may be meant for another file of the same command.
  PointSet set = interpret(std::move(table), {.normalise = options.normalise});
  set.reading = "xyz";
  if (const auto degree = file.integer("degree")) {
    if (*degree < 1 || *degree > max_degree)
      throw InputError(name + " stores an impossible degree, " + std::to_string(*degree));
    set.degree = static_cast<int>(*degree);
  }
  set.run = run_in(file);
  set.history = file.history();
  return set;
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
  if (design.report.points != design.points.size())
    throw InputError("an HDF5 file needs the report that verify() gives for its points");
  Hdf5Writer writer;
  writer.set_attributes(fields_of(design));
  writer.add_points("points", design.points);
  writer.add_vector("weights", weights_of(design, WeightSum::four_pi));
  writer.add_history(design.history);
  file.append(writer.image());
}

}  // namespace

FileFormat hdf5_format() {
  return {.title = "HDF5",
          .evidence = Evidence::container_signature,
          .recognises = [](Source& source) { return is_hdf5(source.head()); },
          .read = read_hdf5,
          .names = {"h5", "hdf5"},
          .check = check_hdf5_options,
          .write = write_hdf5};
}

}  // namespace tdesign
