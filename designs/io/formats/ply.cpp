// The vertices of a mesh in Stanford's Polygon File Format, as text.

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/mesh_lines.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_table.hpp"

namespace tdesign {
namespace {

struct PlyHeader {
  std::size_t lines_before = 0, vertices = 0, all_lines = 0;
  std::vector<std::string> properties;  ///< Of a vertex.
};

PlyHeader read_ply_header(MeshLines& lines) {
  PlyHeader header;
  bool in_vertex = false;
  for (lines.require_next("its header"); lines.words[0] != "end_header";
       lines.require_next("the end of its header")) {
    const auto& words = lines.words;
    if (words[0] == "element") {
      const std::size_t count = lines.count(2);
      in_vertex = words[1] == "vertex";
      if (in_vertex) {
        header.lines_before = header.all_lines;
        header.vertices = count;
      }
      header.all_lines += count;
    } else if (words[0] == "property" && in_vertex) {
      if (words.size() != 3) lines.fail("a vertex's properties must be single numbers");
      header.properties.emplace_back(words[2]);
    }
  }
  if (header.vertices == 0 || header.properties.size() < 3) lines.fail("the mesh has no vertices");
  return header;
}

PointSet read_ply(Source& source, const ReadOptions& options) {
  if (source.head().find("format binary") != std::string_view::npos)
    throw InputError(source.name() + " is a binary PLY file; save it as text");
  MeshLines lines(source.text(), source.name());
  const PlyHeader header = read_ply_header(lines);
  Table table = vertex_table(source.name());
  table.headings = header.properties;
  // Texture coordinates and colours would pass for a weight and a radius.
  for (std::string& name : table.headings) {
    const bool meant = name == "x" || name == "y" || name == "z" || name == "weight";
    if (!meant && parse_heading(name).role != Role::other) name = "other";
  }
  for (std::size_t k = 0; k < header.lines_before; ++k) lines.require_next("its vertices");
  while (table.rows < header.vertices) {
    lines.require_next("its last vertex");
    if (lines.words.size() != header.properties.size())
      lines.fail("a vertex is expected here, with a value for each property");
    append_row(table, lines.words, lines.number());
  }
  std::size_t read = header.lines_before + header.vertices;
  while (lines.next()) ++read;
  if (read > header.all_lines) lines.fail("the mesh has more lines than its header says");
  return interpret(std::move(table), options);
}

/// A binary file's header is text too, but the rest cannot be decoded.
bool is_ply(Source& source) {
  std::string start(source.head().substr(0, 200));
  std::erase_if(start, [](char c) { return c <= ' ' || c > '~'; });  // In any encoding.
  return start.starts_with("ply") && start.find("format") != std::string::npos;
}

}  // namespace

FileFormat ply_format() {
  return {.title = "text PLY",
          .evidence = Evidence::own_signature,
          .recognises = is_ply,
          .read = read_ply};
}

}  // namespace tdesign
