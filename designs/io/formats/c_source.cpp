// Arrays in C source.
#include <fmt/format.h>

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

/// Reduces a two-dimensional array to comma-separated rows on the same lines.
void blank_c_syntax(std::string& text) {
  const std::size_t open = text.find("] = {");
  if (open == std::string::npos) return;
  // Without its end the array is left as it is, to be refused.
  const std::size_t close = text.find("};", open);
  if (close == std::string::npos) return;
  text.resize(close + 1);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (at > open && text.compare(at, 2, "/*") == 0) text.replace(at, 2, " #");
    if (at > open && text.compare(at, 2, "*/") == 0) text.replace(at, 2, "  ");
    const char c = text[at];
    if ((at < open + 5 && c != '\n' && c != '\r') || c == '{' || c == '}') text[at] = ' ';
  }
}

PointSet read_c_source(Source& source, const ReadOptions& options) {
  std::string text = source.text();
  blank_c_syntax(text);
  return interpret(parse_text(text, source.name()), options);
}

/// Letters, digits and single underscores from the file's name, which cannot clash with a keyword.
std::string c_identifier(const std::string& name) {
  std::string identifier = "tdesign_";
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (plain || !identifier.ends_with('_')) identifier += plain ? c : '_';
  }
  return identifier.ends_with('_') ? identifier + "points" : identifier;
}

void write_c_source(OutputFile& file, const Design& design, const WriteOptions& options,
                    const std::string& name) {
  RowWriter rows(file, design, options);
  rows.put(
      fmt::format("/* {1} points on the unit sphere, written by tdesign. */\n"
                  "#ifndef {0}_included\n#define {0}_included\n\nenum {{ {0}_count = {1} }};\n\n"
                  "static const double {0}[{1}][{2}] = {{\n  /* {3} */\n",
                  c_identifier(name), design.points.size(), rows.headings().size(),
                  fmt::join(rows.headings(), ", ")));
  const auto put_point = [&](std::size_t /*i*/, std::span<const double> row) {
    rows.put("  {");
    rows.put_row(row, ", ");
    rows.put("},\n");
  };
  rows.write(put_point, "};\n\n#endif\n");
}

}  // namespace

FileFormat c_source_format() {
  return {
      .title = "C source",
      .evidence = Evidence::text_syntax,
      .recognises = [](Source& source) { return source.text().find("] = {") != std::string::npos; },
      .read = read_c_source,
      .names = {"h", "c"},
      .takes_digits = true,
      .write = write_c_source};
}

}  // namespace tdesign
