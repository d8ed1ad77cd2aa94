// verify and catalogue, with --rotations.
#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/write_matrix.hpp"

namespace tdesign::cli {
namespace {

Symmetry particle_of(const Arguments& a) { return a.symmetry.value_or(Symmetry::none); }

std::pair<std::string, FieldValue> particle_field(const Arguments& a) {
  return {"particle", a.symmetry ? symmetry_names(*a.symmetry) : FieldValue()};
}

void list_rotation_sets(const Arguments& a) {
  std::string rows;
  ReportJson listing;
  for (const CatalogueEntry& entry : catalogue_entries(a.weighted, std::nullopt)) {
    const std::size_t count = count_rotations(entry.degree, a.weighted, particle_of(a));
    listing["entries"].push_back({{"degree", entry.degree}, {"points", count}});
    rows += fmt::format("{:>4} {:>10}\n", entry.degree, count);
  }
  print(a.json ? json_text(listing) : "   t  rotations\n" + rows);
}

}  // namespace

int run_verify_rotations(const Arguments& a) {
  const PointSet set = read_input(a);
  VerifyOptions options = verify_options(set, a.degree);
  options.tolerance = a.tolerance.value_or(default_tolerance);
  const Report report = verify_rotations(set.rotations, options, particle_of(a));
  Console(a).report(Design{.report = report, .warnings = set.warnings},
                    {{"reading", set.reading}, particle_field(a)});
  return report.verdict == Verdict::design ? 0 : exit_no_design;
}

int run_catalogue_rotations(const Arguments& a) {
  if (!a.degree) {
    if (!a.output.empty()) throw InputError("-o needs -t, the degree of the set to write");
    list_rotation_sets(a);
    return 0;
  }
  if (!a.output.empty()) {
    matrix_format(a.output, a.writing);
    check_writable(a.output, a.writing.force);
  }
  RotationSet set = catalogue_rotations(*a.degree, a.weighted, particle_of(a));
  // Rounded rows get a report of their own below.
  const bool rounds = !a.output.empty() && a.writing.digits;
  Report report = verify_rotations(
      set.rotations,
      {.degree = a.degree, .strength = false, .geometry = !rounds, .weights = set.weights},
      particle_of(a));
  if (report.verdict != Verdict::design)
    throw Error("the catalogue's set of rotations is not exact");
  defer_signals();
  if (!a.output.empty()) {
    if (!a.weighted) set.weights.clear();
    std::vector<double> numbers;
    const NamedMatrix rows =
        named_matrix(set.rotations, set.weights, a.reading.rotations.value(), numbers);
    write_matrix(a.output, rows, a.writing);
    if (rounds) {
      const PointSet rounded = read_from_memory(
          matrix_in_memory("rows.csv", rows, {.digits = a.writing.digits}), a.output, a.reading);
      report =
          verify_rotations(rounded.rotations, verify_options(rounded, a.degree), particle_of(a));
    }
  }
  Console(a).report(Design{.report = report},
                    {particle_field(a),
                     {"origin", set.origin},
                     {"output", a.output.empty() ? FieldValue() : a.output}});
  return status_after_writing();
}

}  // namespace tdesign::cli
