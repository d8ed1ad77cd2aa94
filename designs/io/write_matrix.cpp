#include "tdesign/designs/io/write_matrix.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/npy_array.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/write.hpp"

namespace tdesign {
namespace {

void append_matrix(OutputFile& file, const std::filesystem::path& path, const NamedMatrix& matrix,
                   const WriteOptions& options) {
  const Format format = matrix_format(path, options);
  const std::size_t rows = matrix.entries.size() / matrix.columns;
  RowWriter writer(file, matrix.entries, matrix.columns, options);
  if (format == Format::npy) {
    writer.put(npy_header({rows, matrix.columns}));
    writer.write(binary_rows);
  } else if (format == Format::mat) {
    std::vector<double> by_columns(matrix.entries.size());
    for (std::size_t k = 0; k < by_columns.size(); ++k)
      by_columns[k] = matrix.entries[k % rows * matrix.columns + k / rows];
    file.append(file_format(format).matrix_image(matrix.name.c_str(), rows, std::move(by_columns)));
  } else if (format == Format::c) {
    file.append(fmt::format(
        "/* {3}. Written by tdesign. */\n#ifndef {0}_included\n#define {0}_included\n\n"
        "enum {{ {0}_rows = {1}, {0}_columns = {2} }};\n\nstatic const double {0}[{1}][{2}] = {{\n",
        c_identifier(path.has_extension() ? path.stem().string() : matrix.name), rows,
        matrix.columns, matrix.meaning));
    writer.write(c_rows, "};\n\n#endif\n");
  } else {
    if (format == Format::csv && !matrix.headings.empty())
      file.append(fmt::format("{}\n", fmt::join(matrix.headings, ",")));
    writer.write(format == Format::csv ? csv_rows : text_rows);
  }
}

}  // namespace

NamedMatrix named_matrix(const HarmonicMatrix& matrix, int order, const HarmonicOptions& options) {
  return {.name = options.inverse ? "from_grid" : "to_grid",
          .meaning = fmt::format(
              options.inverse
                  ? fmt::runtime("From values at points to {} harmonics up to degree {}; row "
                                 "l (l + 1) + m has degree l and order m")
                  : fmt::runtime("From {} harmonics up to degree {} to values at points; column "
                                 "l (l + 1) + m has degree l and order m"),
              convention_names(options.convention), order),
          .columns = matrix.columns,
          .entries = matrix.entries};
}

NamedMatrix named_matrix(std::span<const Isometry> rotations, std::span<const double> weights,
                         RotationForm form, std::vector<double>& numbers) {
  const std::vector<std::string> headings[] = {
      {"x", "y", "z", "w"},
      {"w", "x", "y", "z"},
      {"r11", "r12", "r13", "r21", "r22", "r23", "r31", "r32", "r33"},
      {"alpha", "beta", "gamma"},
      {"phi1", "Phi", "phi2"},
      {"alpha_deg", "beta_deg", "gamma_deg"},
      {"phi1_deg", "Phi_deg", "phi2_deg"}};
  std::vector<std::string> names = headings[static_cast<int>(form)];
  if (!weights.empty()) names.emplace_back("weight");
  numbers.clear();
  for (std::size_t i = 0; i < rotations.size(); ++i) {
    append_rotation(rotations[i], form, numbers);
    if (!weights.empty()) numbers.push_back(weights[i]);
  }
  return {.name = "rotations",
          .meaning = fmt::format("Rotations, as rows of {}", fmt::join(names, ", ")),
          .columns = names.size(),
          .entries = numbers,
          .headings = names};
}

Format matrix_format(const std::filesystem::path& path, const WriteOptions& options) {
  const Format format = output_format(path, {.format = options.format, .digits = options.digits});
  using enum Format;
  if (std::ranges::count(std::array{text, csv, npy, mat, c}, format) > 0) return format;
  throw InputError(
      fmt::format("a matrix is written as text, CSV, .npy, .mat or a C header, not as {}",
                  file_format(format).title));
}

void write_matrix(const std::filesystem::path& path, const NamedMatrix& matrix,
                  const WriteOptions& options) {
  OutputFile file(path, options.force);
  append_matrix(file, path, matrix, options);
  file.commit();
}

std::string matrix_in_memory(const std::string& name, const NamedMatrix& matrix,
                             const WriteOptions& options) {
  std::string bytes;
  OutputFile file(bytes);
  WriteOptions named = options;
  // The disk is not asked what a name without an extension is.
  if (!named.format) named.format = parse_format(name.substr(name.rfind('.') + 1));
  append_matrix(file, name, matrix, named);
  return bytes;
}

}  // namespace tdesign
