#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "tdesign/designs/catalogue/texts.hpp"

namespace tdesign::cli {
namespace {

/// The group's elements, each as the nine entries of its matrix by rows.
ReportJson elements_json(Symmetry symmetry) {
  ReportJson matrices;
  for (const auto& [x, y, z] : group_of(symmetry).elements)
    matrices.push_back({x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z});
  return matrices;
}

void list_entries(const Arguments& a) {
  std::string rows = "   t      N  symmetry     mesh ratio  residual at t + 1  proved\n";
  ReportJson entries, groups;
  for (const CatalogueEntry& entry : catalogue_entries(a.weighted, a.symmetry)) {
    const std::string symmetry = symmetry_names(entry.symmetry);
    if (a.json) groups[symmetry] = elements_json(entry.symmetry);
    const double next = next_residual(entry.degree, a.weighted, a.symmetry);
    entries.push_back({{"degree", entry.degree},
                       {"points", entry.points},
                       {"symmetry", symmetry},
                       {"mesh_ratio", entry.mesh_ratio},
                       {"next_residual", next},
                       {"command", entry.command},
                       {"proved", entry.proved},
                       {"digest", entry.digest}});
    rows += fmt::format("{:>4} {:>6}  {:<12} {:<11.3f} {:<18.3f} {}\n", entry.degree, entry.points,
                        symmetry, entry.mesh_ratio, next, entry.proved ? "yes" : "no");
  }
  print(a.json ? json_text({{"entries", entries}, {"prover", prover_digest()}, {"groups", groups}})
               : rows);
}

}  // namespace

int run_catalogue(const Arguments& a) {
  if (!a.degree) {
    if (!a.output.empty()) throw InputError("-o needs -t, the degree of the design to write");
    list_entries(a);
    return 0;
  }
  if (!a.output.empty()) check_output(a.output, a.writing);
  auto [design, entry] = take_from_catalogue(*a.degree, a.weighted, a.symmetry, a.sigma);
  Fields extra = entry_fields(entry);
  if (!a.output.empty()) {
    WriteOptions writing = a.writing;
    if (writing.orbits) writing.symmetry = entry.symmetry;
    write(a.output, design, writing);
    design.warnings = write_warnings(a.output, design, writing);
    Console(a).warn(design.warnings);
    std::ranges::copy(orbit_fields(design, writing), std::back_inserter(extra));
    report_on_rounded(design, a.output, writing);
  }
  extra.emplace_back("output", a.output.empty() ? FieldValue() : a.output);
  Console(a).report(design, extra);
  return 0;
}

}  // namespace tdesign::cli
