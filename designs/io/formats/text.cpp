// Rows of numbers, with spaces or as CSV. Whatever no other format claims is read as this.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/array_set.hpp"
#include "tdesign/designs/io/text/source_lists.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

PointSet read_text(Source& source, const ReadOptions& options) {
  const std::string& text = source.text();
  Table table({}, source.name());
  try {
    table = parse_text(text, source.name());
  } catch (const InputError&) {
    const std::vector<Table> blocks = counted_blocks(text, source.name());
    ArraySet set{source.name(), {}, [&](std::size_t k) { return blocks[k]; }, true};
    for (const Table& block : blocks)
      set.entries.push_back({std::to_string(set.entries.size() + 1), {block.rows, block.columns}});
    if (blocks.size() > 1) return read_arrays(set, options);
    // A program may have much else before its lists.
    if (!has_whole_lists(text)) throw;
    return file_format(Format::c).read(source, options);
  }
  source.release();
  // The tables of MRtrix and Camino have the b-value in their fourth column.
  if ((source.extension() == ".b" || source.extension() == ".scheme") && table.columns == 4 &&
      table.headings.empty() && std::ranges::max(table.column(0)) < 1.1) {
    table.headings = {"x", "y", "z", "bval"};
    table.heading_source = "the format";
  }
  return read_table(std::move(table), options);
}

void write_text(OutputFile& file, const Design& design, const WriteOptions& options,
                const std::string& /*name*/) {
  RowWriter rows(file, design, options);
  rows.put(rows.orbit_note("# ", "\n"));
  // Without names, the last column could pass for weights.
  if (rows.headings().back() == "bval" || rows.headings().back() == "shell")
    rows.put(fmt::format("# {}\n", fmt::join(rows.headings(), " ")));
  rows.write(text_rows);
}

void write_csv(OutputFile& file, const Design& design, const WriteOptions& options,
               const std::string& /*name*/) {
  RowWriter rows(file, design, options);
  rows.put(fmt::format("{}\n", fmt::join(rows.headings(), ",")));
  rows.write(csv_rows);
}

}  // namespace

FileFormat csv_format() {
  return {.title = "CSV", .names = {"csv"}, .takes_digits = true, .write = write_csv};
}

FileFormat text_format() {
  return {.title = "text",
          .read = read_text,
          .names = {"txt", "dat", "text"},
          .takes_digits = true,
          .write = write_text};
}

}  // namespace tdesign
