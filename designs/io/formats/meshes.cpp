// The vertices of meshes in text: Wavefront's OBJ, Geomview's OFF and Stanford's PLY.
#include <algorithm>
#include <cmath>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

/// The lines of a mesh, as words, and the vertices that have been taken from them.
class Mesh {
 public:
  explicit Mesh(Source& source) : table({}, source.name()), lines_(source.text(), source.name()) {
    table.headings = {"x", "y", "z"};
    table.heading_source = "the mesh's vertices";
    table.row_word = "line";
  }

  /// Moves to the next line that has words; false at the end.
  bool next() {
    for (auto line = lines_.next(); line; line = lines_.next()) {
      split_cells(line->content, ' ', words);
      if (!words.empty()) return true;
    }
    return false;
  }

  /// The same for a line that must be there.
  void require_next(const std::string& what) {
    if (!next()) throw InputError(table.file + " is truncated: it ends before " + what);
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(table.file + ", line " + std::to_string(lines_.lines_read()) + ": " + problem);
  }

  /// Word k as a number of elements.
  std::size_t count(std::size_t k) const {
    const double value = k < words.size() ? parse_number(words[k]).value_or(Number{-1}).value : -1;
    if (!(value >= 0 && value < 1e15) || value != std::floor(value)) fail("a count is missing");
    return static_cast<std::size_t>(value);
  }

  /// Takes a number for each heading, from word `first` on.
  void add_vertex(std::size_t first) {
    table.columns = table.headings.size();
    if (first + table.columns > words.size()) fail("a vertex has too few values");
    for (const std::string_view word : std::span(words).subspan(first, table.columns)) {
      const auto number = parse_number(word);
      if (!number) fail(quoted_excerpt(word) + " is not a number");
      table.values.push_back(number->value);
      table.digits.push_back(number->digits);
    }
    table.lines.push_back(lines_.lines_read());
    ++table.rows;
  }

  /// Takes this many lines of `width` words, or of as many as the first has. At most `others`
  /// lines may follow.
  PointSet finish(std::size_t vertices, std::size_t width, std::size_t others,
                  const ReadOptions& options) {
    if (vertices == 0) fail("the mesh has no vertices");
    while (table.rows < vertices) {
      require_next("its last vertex");
      if (width == 0) width = words.size();
      if (words.size() != width)
        fail("a vertex is expected here, with " + std::to_string(width) + " values");
      add_vertex(0);
    }
    for (std::size_t seen = 1; next(); ++seen) {
      if (seen > others) fail("the mesh has more lines than its counts say");
    }
    return interpret(std::move(table), options);
  }

  Table table;
  std::vector<std::string_view> words;

 private:
  LineReader lines_;
};

/// A label "v" alone may as well begin rows with a weight, which the text reader takes.
bool is_obj(Source& source) {
  constexpr std::string_view keywords[] = {"vt", "vn", "vp", "f",      "l",     "p",
                                           "o",  "g",  "s",  "mtllib", "usemtl"};
  Mesh mesh(source);
  bool vertices = false, more = source.extension() == ".obj";
  while (!(vertices && more) && mesh.next()) {
    const bool vertex = mesh.words[0] == "v";
    if (!vertex && std::ranges::count(keywords, mesh.words[0]) == 0) return false;
    vertices = vertices || vertex;
    more = more || !vertex || mesh.words.size() > 5;
  }
  return vertices && more;
}

PointSet read_obj(Source& source, const ReadOptions& options) {
  Mesh mesh(source);
  while (mesh.next()) {
    if (mesh.words[0] == "v") mesh.add_vertex(1);
    if (resembles_number(mesh.words[0])) mesh.fail("a row of numbers has no keyword");
  }
  return interpret(std::move(mesh.table), options);
}

/// The letters before OFF announce texture coordinates, colours and normals after each vertex.
bool is_off(Source& source) {
  Mesh mesh(source);
  return mesh.next() && mesh.words[0].ends_with("OFF") &&
         mesh.words[0].find_first_not_of("STCN") + 3 == mesh.words[0].size();
}

PointSet read_off(Source& source, const ReadOptions& options) {
  Mesh mesh(source);
  mesh.next();
  const std::size_t first = mesh.words.size() == 1 ? 0 : 1;
  if (first == 0) mesh.require_next("its counts");
  return mesh.finish(mesh.count(first), 0, mesh.count(first + 1), options);
}

/// A binary file's header is text too, but the rest cannot be decoded.
bool is_ply(Source& source) {
  std::string start(source.head().substr(0, 200));
  // This test holds in any encoding.
  std::erase_if(start, [](char c) { return c <= ' ' || c > '~'; });
  return start.starts_with("ply") && start.find("format") != std::string::npos;
}

PointSet read_ply(Source& source, const ReadOptions& options) {
  if (source.head().find("format binary") != std::string_view::npos)
    throw InputError(source.name() + " is a binary PLY file; save it as text");
  Mesh mesh(source);
  auto& properties = mesh.table.headings = {};
  std::size_t before = 0, vertices = 0, after = 0;
  bool in_vertex = false;
  for (mesh.require_next("its header"); mesh.words[0] != "end_header";
       mesh.require_next("the end of its header")) {
    if (mesh.words[0] == "element") {
      const std::size_t count = mesh.count(2);
      in_vertex = mesh.words[1] == "vertex";
      (in_vertex ? vertices : vertices == 0 ? before : after) += count;
    } else if (mesh.words[0] == "property" && in_vertex) {
      if (mesh.words.size() != 3) mesh.fail("a vertex's properties must be single numbers");
      // Texture coordinates and colours would pass for a weight and a radius.
      const std::string_view name = mesh.words[2];
      const bool meant = name == "x" || name == "y" || name == "z" || name == "weight";
      properties.emplace_back(meant || parse_heading(name).role == Role::other ? name : "other");
    }
  }
  for (std::size_t k = 0; k < before; ++k) mesh.require_next("its vertices");
  return mesh.finish(properties.size() < 3 ? 0 : vertices, properties.size(), after, options);
}

}  // namespace

FileFormat obj_format() { return {"OBJ", Evidence::text_syntax, is_obj, read_obj}; }
FileFormat off_format() { return {"OFF", Evidence::text_syntax, is_off, read_off}; }
FileFormat ply_format() { return {"text PLY", Evidence::own_signature, is_ply, read_ply}; }

}  // namespace tdesign
