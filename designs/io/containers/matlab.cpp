// MATLAB's .mat files.
#include <algorithm>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/containers.hpp"
#include "tdesign/designs/io/containers/hdf5_file.hpp"
#include "tdesign/designs/io/containers/mat_file.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"

namespace tdesign {
namespace {

/// A version 7.3 file as plain HDF5: matio passes over arrays that MATLAB itself did not write.
PointSet read_as_hdf5(const std::filesystem::path& path, const std::string& name,
                      const ReadOptions& options) {
  const Hdf5Reader file(path);
  std::vector<std::string> paths;
  ArraySet set{name};
  for (ArrayEntry entry : file.arrays()) {
    const std::string kind = file.text("MATLAB_class", entry.name).value_or("");
    if (entry.name.starts_with("#subsystem#") || kind == "char" || kind == "logical" ||
        kind == "string")
      continue;
    paths.push_back(entry.name);
    std::ranges::replace(entry.name, '/', '.');
    std::ranges::reverse(entry.shape);
    set.entries.push_back(entry);
  }
  set.load = [&](std::size_t k) {
    Table table = hdf5_table(file, paths[k], name);
    table.transpose();
    table.row_word = "row";
    table.by_columns = is_stack(squeezed(set.entries[k].shape));
    return table;
  };
  return read_arrays(set, options);
}

PointSet read_matlab(Source& source, const ReadOptions& options) {
  const std::filesystem::path& path = source.regular_file("MATLAB");
  const bool hdf5 = is_hdf5_file(path);
  std::optional<MatReader> file;
  try {
    if (!hdf5 || Hdf5Reader(path).is_self_contained()) file.emplace(path);
  } catch (const InputError&) {
    if (!hdf5) throw;
  }
  if (!file || (hdf5 && file->arrays().empty())) {
    file.reset();
    return read_as_hdf5(path, source.name(), options);
  }
  const auto load = [&](std::size_t k) { return Table(file->array(k), source.name()); };
  return read_arrays({source.name(), file->arrays(), load}, options);
}

/// The header's text is free, and a version and a byte order end it. Version 4 has no header.
bool is_matlab(Source& source) {
  using namespace std::string_view_literals;
  constexpr std::array marks{"\0\1IM"sv, "\1\0MI"sv, "\0\2IM"sv, "\2\0MI"sv};
  const std::string_view head = source.head();
  return (head.size() >= 128 && std::ranges::count(marks, head.substr(124, 4)) > 0) ||
         head.starts_with("MATLAB 5.0 MAT-file") || head.starts_with("MATLAB 7.3 MAT-file") ||
         (source.extension() == ".mat" && head.find('\0') < 20);
}

void write_matlab(OutputFile& file, const Design& design, const WriteOptions& options,
                  const std::string& /*name*/) {
  const std::size_t count = design.points.size();
  std::vector<MatVariable> variables{{"points", count, 3}};
  for (const auto axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
    for (const Vec3& p : design.points) variables[0].values.push_back(p.*axis);
  }
  for (auto& [name, values] : vectors_of(design, options.weights.value_or(WeightSum::four_pi)))
    variables.push_back({name, count, 1, std::move(values)});
  variables.push_back({"degree", 1, 1, {static_cast<double>(degree_of(design))}});
  file.append(mat_image(std::move(variables)));
}

}  // namespace

FileFormat matlab_format() {
  return {.title = "MATLAB",
          .evidence = Evidence::own_signature,
          .recognises = is_matlab,
          .read = read_matlab,
          .names = {"mat"},
          .holds_report = true,
          .check = require_cartesian,
          .write = write_matlab,
          .matrix_image = [](const char* name, std::size_t rows, std::vector<double> values) {
            return mat_image({{name, rows, values.size() / rows, std::move(values)}});
          }};
}

}  // namespace tdesign
