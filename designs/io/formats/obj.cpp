// The vertices of a Wavefront OBJ mesh.
#include <algorithm>

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/mesh_lines.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

/// A label "v" alone may as well begin rows with a weight, which the text reader takes.
bool is_obj(Source& source) {
  constexpr std::string_view keywords[] = {"vt", "vn", "vp", "f",      "l",     "p",
                                           "o",  "g",  "s",  "mtllib", "usemtl"};
  MeshLines lines(source.text(), source.name());
  bool vertices = false, more = source.extension() == ".obj";
  while (!(vertices && more) && lines.next()) {
    const bool vertex = lines.words[0] == "v";
    if (!vertex && std::ranges::count(keywords, lines.words[0]) == 0) return false;
    vertices = vertices || vertex;
    more = more || !vertex || lines.words.size() > 5;
  }
  return vertices && more;
}

PointSet read_obj(Source& source, const ReadOptions& options) {
  Table table = vertex_table(source.name());
  for (MeshLines lines(source.text(), source.name()); lines.next();) {
    if (lines.words[0] == "v") append_row(table, lines.run(1, 3), lines.number());
    if (resembles_number(lines.words[0])) lines.fail("a row of numbers has no keyword");
  }
  return interpret(std::move(table), options);
}

}  // namespace

FileFormat obj_format() {
  return {
      .title = "OBJ", .evidence = Evidence::text_syntax, .recognises = is_obj, .read = read_obj};
}

}  // namespace tdesign
