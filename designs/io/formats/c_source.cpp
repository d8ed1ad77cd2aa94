// Arrays in source code. They are written as C.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/inventory.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/text/source_lists.hpp"

#include <algorithm>

namespace tdesign {
namespace {

/// Whether each three numbers in turn have one length, to a few percent.
bool are_vectors(const Table& numbers) {
  if (numbers.rows % 3 != 0) return false;
  Table triples = numbers;
  triples.fold(3);
  const Radii radii(triples, std::array<std::size_t, 3>{0, 1, 2});
  const std::size_t alike = std::ranges::count_if(
      radii.lengths, [&](double r) { return std::abs(r / radii.median - 1) < 0.03; });
  return 10 * alike >= 9 * triples.rows;
}

/// The numbers that each line holds, or 0 if that varies.
std::size_t line_width(const Table& numbers) {
  const auto& lines = numbers.lines;
  const std::size_t width = std::ranges::count(lines, lines.front());
  for (std::size_t k = 1; k < lines.size(); ++k) {
    if ((lines[k] != lines[k - 1]) != (k % width == 0)) return 0;
  }
  return lines.size() % width == 0 && lines.size() > width ? width : 0;
}

/// A flat list may be points one after the other, or one number for each point.
std::size_t row_width(const SourceList& array) {
  const Table& numbers = array.numbers;
  const Item item({array.name});
  if (array.width > 0) return numbers.rows % array.width == 0 ? array.width : 1;
  const WeightStatistics all(numbers.values);
  // A short axis may pass for vectors by chance.
  if (item.named_weights || (is_angle(item.meaning.role) && numbers.rows < 30) ||
      (all.least > 0 && all.has_usual_sum(1e-6)))
    return 1;
  if (are_vectors(numbers)) return 3;
  const std::size_t width = line_width(numbers);
  return width >= 2 && width <= 4 && !item.named_column ? width : 1;
}

PointSet read_c_source(Source& source, const ReadOptions& options) {
  const auto arrays = source_lists(source.text(), source.name());
  source.release();
  ArraySet set{.file = source.name(), .of_tables = true};
  std::vector<std::size_t> widths;
  for (const SourceList& array : arrays) {
    // What cannot be read might be the points, and must not be passed over for other ones.
    const bool doubtful = !array.fault.empty() && array.numbers.rows >= 6 &&
                          !Item({array.name}).named_weights &&
                          !(Item({array.name}).named_column && array.width < 2);
    const std::size_t width = widths.emplace_back(doubtful ? 3 : row_width(array));
    set.entries.push_back({array.name, {array.numbers.rows / width}});
    if (width > 1) set.entries.back().shape.push_back(width);
  }
  set.load = [&](std::size_t k) {
    if (!arrays[k].fault.empty()) throw InputError(arrays[k].fault);
    Table table = arrays[k].numbers;
    table.fold(widths[k]);
    return table;
  };
  return read_arrays(set, options);
}

bool is_c_source(Source& source) {
  const std::string& text = source.text();
  if (is_mostly_lists(text)) return true;
  const std::size_t brace = text.find('{');
  if (brace == std::string::npos) return false;
  const bool statement = text.find("};") != std::string::npos || text.find("] =") < brace ||
                         text.find("static ") < brace || text.find("const ") < brace;
  return statement && !source_lists(text, source.name()).empty();
}

void write_c_source(OutputFile& file, const Design& design, const WriteOptions& options,
                    const std::string& name) {
  RowWriter rows(file, design, options);
  rows.put(rows.orbit_note("/* ", " */\n"));
  rows.put(
      fmt::format("/* {1} points on the unit sphere, written by tdesign. */\n"
                  "#ifndef {0}_included\n#define {0}_included\n\nenum {{ {0}_count = {1} }};\n\n"
                  "static const double {0}[{1}][{2}] = {{\n  /* {3} */\n",
                  c_identifier(name), design.points.size(), rows.headings().size(),
                  fmt::join(rows.headings(), ", ")));
  rows.write(c_rows, "};\n\n#endif\n");
}

}  // namespace

FileFormat c_source_format() {
  return {.title = "source code",
          .evidence = Evidence::text_syntax,
          .recognises = is_c_source,
          .read = read_c_source,
          .names = {"h", "c"},
          .takes_digits = true,
          .write = write_c_source};
}

}  // namespace tdesign
