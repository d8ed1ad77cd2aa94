// The vertices of a mesh in Geomview's Object File Format.

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/mesh_lines.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

/// The letters before OFF announce texture coordinates, colours and normals after each vertex.
bool is_off(Source& source) {
  MeshLines lines(source.text(), source.name());
  return lines.next() && lines.words[0].ends_with("OFF") &&
         lines.words[0].find_first_not_of("STCN") + 3 == lines.words[0].size();
}

PointSet read_off(Source& source, const ReadOptions& options) {
  MeshLines lines(source.text(), source.name());
  lines.next();
  const bool counts_follow = lines.words.size() == 1;
  if (counts_follow) lines.require_next("its counts");
  const std::size_t count = lines.count(counts_follow ? 0 : 1),
                    faces = lines.count(counts_follow ? 1 : 2);
  if (count == 0) lines.fail("the mesh has no vertices");
  Table table = vertex_table(source.name());
  for (std::size_t width = 0; table.rows < count;) {
    lines.require_next("its last vertex");
    if (table.rows == 0) width = lines.words.size();
    if (lines.words.size() != width)
      lines.fail("a vertex is expected here, with as many values as the first");
    append_row(table, lines.run(0, 3), lines.number());
  }
  std::size_t rest = 0;
  while (lines.next()) ++rest;
  if (rest > faces) lines.fail("the mesh has more lines than its counts say");
  return interpret(std::move(table), options);
}

}  // namespace

FileFormat off_format() {
  return {
      .title = "OFF", .evidence = Evidence::text_syntax, .recognises = is_off, .read = read_off};
}

}  // namespace tdesign
