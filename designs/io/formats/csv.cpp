// Rows with commas, under a header. They are read as text.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"

namespace tdesign {
namespace {

void write_csv(OutputFile& file, const Design& design, const WriteOptions& options,
               const std::string& /*name*/) {
  RowWriter rows(file, design, options);
  rows.put(fmt::format("{}\n", fmt::join(rows.headings(), ",")));
  rows.write_lines(",");
}

}  // namespace

FileFormat csv_format() {
  return {.title = "CSV", .names = {"csv"}, .takes_digits = true, .write = write_csv};
}

}  // namespace tdesign
