// What goes into a proof and comes out of it. proof/prover.cpp has the proof.
#include "tdesign/designs/prove.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/write.hpp"

namespace tdesign {
namespace {

Format exact_format(const std::filesystem::path& path, const WriteOptions& options) {
  const Format format = check_output(path, {.format = options.format, .force = options.force});
  if (format != Format::text && format != Format::csv)
    throw InputError("only text and CSV can hold the digits of an exact design");
  return format;
}

}  // namespace

ProveOptions prove_options(const PointSet& set, std::optional<int> degree, bool weighted) {
  if (set.subnormal_point) {
    throw InputError(fmt::format(
        "point {} has only subnormal coordinates, below 2.2e-308, which fix its direction too "
        "roughly for a proof; write the points at a larger radius",
        *set.subnormal_point + 1));
  }
  return {.degree = degree ? degree : set.degree,
          .weighted = weighted || are_unequal(set.weights),
          .weights = set.weights,
          .coordinate_error = set.coordinate_error,
          .weight_error = set.weight_error,
          .displacement = set.displacement};
}

Fields proof_fields(const Proof& proof) {
  return {{"proved", proof.proved},
          {"radius", field(proof.radius)},
          {"reason", proof.proved ? FieldValue() : proof.reason},
          {"degree", field(proof.degree)},
          {"points", field(proof.points)},
          {"weighted", proof.weighted},
          {"weight_radius", field(proof.weight_radius)},
          {"symmetry", field(symmetry_names, proof.symmetry)},
          {"equations", field(proof.equations)},
          {"unknowns", field(proof.unknowns)},
          {"residual_bound", field(proof.residual_bound)},
          {"sigma_bound", field(proof.sigma_bound)},
          {"lipschitz_bound", field(proof.lipschitz_bound)},
          {"seconds", proof.seconds}};
}

void check_exact_output(const std::filesystem::path& path, const WriteOptions& options) {
  exact_format(path, options);
}

void write_exact(const std::filesystem::path& path, const Proof& proof,
                 const WriteOptions& options) {
  if (proof.rows.empty())
    throw InputError("only a proof that was asked for digits has points to write");
  const bool csv = exact_format(path, options) == Format::csv;
  OutputFile file(path, options.force);
  std::string text = !csv ? "" : proof.weighted ? "x,y,z,weight\n" : "x,y,z\n";
  for (const auto& row : proof.rows) text += fmt::format("{}\n", fmt::join(row, csv ? "," : " "));
  file.append(text);
  file.commit();
}

}  // namespace tdesign
