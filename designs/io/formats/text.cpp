// Rows of numbers. Whatever no other format claims is read as this.

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/array_set.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

PointSet read_text(Source& source, const ReadOptions& options) {
  Table table = parse_text(source.text(), source.name());
  source.release();
  return read_table(std::move(table), options);
}

void write_text(OutputFile& file, const Design& design, const WriteOptions& options,
                const std::string& /*name*/) {
  RowWriter(file, design, options).write_lines(" ");
}

}  // namespace

FileFormat text_format() {
  return {.title = "text",
          .read = read_text,
          .names = {"txt", "dat", "text"},
          .takes_digits = true,
          .write = write_text};
}

}  // namespace tdesign
