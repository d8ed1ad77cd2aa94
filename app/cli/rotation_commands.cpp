// verify and catalogue, with --rotations.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/base/field.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/write_matrix.hpp"

namespace tdesign::cli {
namespace {

Symmetry particle_of(const Arguments& a) { return a.symmetry.value_or(Symmetry::none); }

std::pair<std::string, FieldValue> particle_field(const Arguments& a) {
  return {"particle", a.symmetry ? symmetry_names(*a.symmetry) : FieldValue()};
}

void list_rotation_sets(const Arguments& a) {
  std::vector<std::string> rows;
  for (const CatalogueEntry& entry : catalogue_entries(a.weighted, std::nullopt)) {
    const std::size_t count = count_rotations(entry.degree, a.weighted, particle_of(a));
    const Fields fields{{"degree", field(entry.degree)}, {"points", field(count)}};
    rows.push_back(a.json ? json_object(json_members(fields), true)
                          : fmt::format("{:>4} {:>10}\n", entry.degree, count));
  }
  print(a.json
            ? json_object({{"entries", fmt::format("[\n    {}\n  ]", fmt::join(rows, ",\n    "))}})
            : fmt::format("   t  rotations\n{}", fmt::join(rows, "")));
}

}  // namespace

int run_verify_rotations(const Arguments& a) {
  const PointSet set = read_input(a);
  VerifyOptions options = verify_options(set, a.degree);
  options.tolerance = a.tolerance.value_or(default_tolerance);
  const Report report = verify_rotations(set.rotations, options, particle_of(a));
  Console(a).report(Design{.report = report, .warnings = set.warnings},
                    {{"reading", set.reading}, particle_field(a)});
  const Verdict verdict = a.weighted ? Standing(report).verdict : report.verdict;
  return verdict == Verdict::design ? 0 : exit_no_design;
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
  const Report report = verify_rotations(
      set.rotations, {.degree = a.degree, .strength = false, .weights = set.weights},
      particle_of(a));
  if (Standing(report).verdict != Verdict::design)
    throw Error("the catalogue's set of rotations is not exact");
  defer_signals();
  if (!a.output.empty()) {
    if (!a.weighted) set.weights.clear();
    std::vector<double> numbers;
    write_matrix(a.output,
                 named_matrix(set.rotations, set.weights,
                              a.reading.rotations.value_or(RotationForm::zyz), numbers),
                 a.writing);
  }
  Console(a).report(Design{.report = report, .is_rule = report.weighted.has_value()},
                    {particle_field(a),
                     {"origin", set.origin},
                     {"output", a.output.empty() ? FieldValue() : a.output}});
  return status_after_writing();
}

}  // namespace tdesign::cli
