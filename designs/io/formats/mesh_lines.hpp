#pragma once

#include <cmath>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/table.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {

/// The lines of a mesh in text, as words.
class MeshLines {
 public:
  /// Both outlive this object.
  MeshLines(std::string_view text, const std::string& file) : lines_(text, file), file_(file) {}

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
    if (!next()) throw InputError(file_ + " is truncated: it ends before " + what);
  }

  std::uint32_t number() const { return lines_.lines_read(); }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(file_ + ", line " + std::to_string(number()) + ": " + problem);
  }

  /// Word k as a number of elements.
  std::size_t count(std::size_t k) const {
    const double value = k < words.size() ? parse_number(words[k]).value_or(Number{-1}).value : -1;
    if (!(value >= 0 && value < 1e15) || value != std::floor(value)) fail("a count is missing");
    return static_cast<std::size_t>(value);
  }

  /// The `size` words from word k.
  std::span<const std::string_view> run(std::size_t k, std::size_t size) const {
    if (k + size > words.size()) fail("a vertex has too few values");
    return std::span(words).subspan(k, size);
  }

  std::vector<std::string_view> words;

 private:
  LineReader lines_;
  const std::string& file_;
};

/// A table for rows of x y z.
inline Table vertex_table(const std::string& file) {
  Table table({}, file);
  table.headings = {"x", "y", "z"};
  table.heading_source = "the mesh's vertices";
  return table;
}

}  // namespace tdesign
