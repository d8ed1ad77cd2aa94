// FSL's pair of files for diffusion: three rows of directions, and one row of b-values.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

bool is_fsl_pair(Source& source) {
  const auto path = source.is_regular_file() ? source.regular_file("") : "";
  std::error_code unknown;
  return path.filename().string().find("bvec") != std::string::npos &&
         std::filesystem::is_regular_file(bval_beside(path), unknown);
}

PointSet read_fsl_pair(Source& source, const ReadOptions& options) {
  Source other(bval_beside(source.regular_file("")));
  Table b_values = parse_text(other.text(), other.name());
  b_values.repeat(1, 1);
  b_values.headings = {"bvals"};
  Table directions = parse_text(source.text(), source.name());
  if (directions.rows == 3) directions.transpose();
  return interpret(std::move(directions), options, [&](Table& points) {
    if (b_values.rows == points.rows) return std::vector{b_values};
    throw InputError(fmt::format("{} has {} b-values, but {} has {} directions", other.name(),
                                 b_values.rows, source.name(), points.rows));
  });
}

void check_fsl_options(const WriteOptions& options) {
  require_cartesian(options);
  if (options.weights) throw InputError(spelled("FSL's files have no room for `--weights`"));
}

void write_bvec(OutputFile& file, const Design& design, const WriteOptions& options,
                const std::string& /*name*/) {
  const RowWriter rows(file, design, options);
  for (const auto axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
    std::string line;
    for (const Vec3 p : design.points) line += (line.empty() ? "" : " ") + rows.number(p.*axis);
    file.append(line + "\n");
  }
}

void write_bval(OutputFile& file, const Design& design, const WriteOptions& /*options*/,
                const std::string& /*name*/) {
  ShellMarks marks(design.shells, design.points.size());
  if (!marks.are_b_values) throw InputError("the points have no b-values to write");
  const double unit = b_unit(std::ranges::max(marks.values));  // FSL takes s/mm^2.
  for (double& b : marks.values) b = unit < 1 ? 1000 * b : b / unit;
  file.append(fmt::format("{}\n", fmt::join(marks.values, " ")));
}

}  // namespace

std::filesystem::path bval_beside(std::filesystem::path bvec) {
  std::string name = bvec.filename().string();
  const std::size_t at = name.rfind("bvec");
  return at == std::string::npos ? bvec.replace_extension("bval")
                                 : bvec.replace_filename(name.replace(at, 4, "bval"));
}

FileFormat bvec_format() {
  return {.title = "FSL bvec",
          .evidence = Evidence::text_syntax,
          .recognises = is_fsl_pair,
          .read = read_fsl_pair,
          .names = {"bvec", "bvecs"},
          .takes_digits = true,
          .check = check_fsl_options,
          .write = write_bvec};
}

FileFormat bval_format() {
  return {.title = "FSL bval",
          .names = {"bval", "bvals"},
          .check = check_fsl_options,
          .write = write_bval};
}

}  // namespace tdesign
