// NumPy's file of one array.

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/npy_array.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {
namespace {

PointSet read_npy(Source& source, const ReadOptions& options) {
  const NpyHeader header = parse_npy_header(source.bytes(), source.name());
  header.check_size(source.bytes().size(), source.name(), source.bytes());
  check_point_shape(header.shape, source.name(), options);
  Table table(parse_npy(source.bytes(), source.name()), source.name());
  source.release();
  return interpret(std::move(table), options);
}

void write_npy(OutputFile& file, const Design& design, const WriteOptions& options,
               const std::string& /*name*/) {
  RowWriter rows(file, design, options);
  rows.put(npy_header({design.points.size(), rows.headings().size()}));
  rows.write(binary_rows);
}

}  // namespace

FileFormat npy_format() {
  return {.title = "NumPy .npy",
          .evidence = Evidence::own_signature,
          .recognises = [](Source& source) { return source.head().starts_with("\x93NUM"); },
          .read = read_npy,
          .names = {"npy"},
          .write = write_npy};
}

}  // namespace tdesign
