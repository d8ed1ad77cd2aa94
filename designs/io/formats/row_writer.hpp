#pragma once

#include <functional>
#include <span>

#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/write_options.hpp"

namespace tdesign {

/// In a file of orbits, the group's name follows this.
inline constexpr std::string_view orbit_marker =
    "Each row stands for its orbit: read with --expand ";

/// The vectors that go with `points`, by name: `weights` if they are to have a sum, and `bvals` or
/// `shell` if the design has shells.
using NamedVectors = std::vector<std::pair<const char*, std::vector<double>>>;
NamedVectors vectors_of(const Design& design, std::optional<WeightSum> sum);

/// The degree that a file records. It is always one that holds, or nearly does, and may be 0.
int degree_of(const Design& design);
void require_cartesian(const WriteOptions& options);

/// Letters, digits and single underscores from the file's name, which cannot clash with a keyword.
std::string c_identifier(const std::string& name);
std::string number_text(double value, std::optional<int> digits);

/// Buffered output for the formats that hold one row for each point.
class RowWriter {
 public:
  /// All three outlive this object.
  RowWriter(OutputFile& file, const Design& design, const WriteOptions& options);

  const std::vector<std::string>& headings() const { return headings_; }

  /// For a comment: which group completes the rows, between these marks. It is empty for a whole
  /// set.
  std::string orbit_note(std::string_view before, std::string_view after) const;

  void put(std::string_view bytes) { buffer_ += bytes; }
  void put_row(std::span<const double> row, std::string_view separator);

  std::string number(double value) const { return number_text(value, options_.digits); }

  /// Calls `visit` with each point's index and its numbers, then puts `ending` and flushes.
  void write(const std::function<void(std::size_t, std::span<const double>)>& visit,
             std::string_view ending = "");

  /// The same for lines of separated numbers.
  void write_lines(std::string_view separator);

 private:
  OutputFile& file_;
  const Design& design_;
  const WriteOptions& options_;
  ColumnConvention columns_;
  NamedVectors vectors_;
  std::vector<std::string> headings_;
  std::string buffer_;
};

}  // namespace tdesign
