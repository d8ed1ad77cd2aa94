#pragma once

#include <functional>
#include <span>

#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/write.hpp"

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

/// What stands round the numbers of a row. Without a separator, they are written as raw doubles.
struct RowStyle {
  std::string_view before, separator, after;
};
inline constexpr RowStyle text_rows{"", " ", "\n"}, csv_rows{"", ",", "\n"},
    c_rows{"  {", ", ", "},\n"}, binary_rows{};

/// Writes rows of numbers, which are those of a matrix or of a set's points. Its arguments must
/// outlive it.
class RowWriter {
 public:
  RowWriter(OutputFile& file, std::span<const double> matrix, std::size_t width,
            const WriteOptions& options);
  RowWriter(OutputFile& file, const Design& design, const WriteOptions& options);

  /// The names of a set's columns.
  const std::vector<std::string>& headings() const { return headings_; }

  /// A comment between these marks that names the group which completes the rows. It is empty for
  /// a whole set.
  std::string orbit_note(std::string_view before, std::string_view after) const;

  void put(std::string_view bytes) { buffer_ += bytes; }
  std::string number(double value) const { return number_text(value, options_.digits); }

  /// Calls `visit` with each row's index and numbers, then puts `ending` and flushes.
  void write(const std::function<void(std::size_t, std::span<const double>)>& visit,
             std::string_view ending);
  /// Puts all the rows in this style, then puts `ending` and flushes.
  void write(RowStyle style, std::string_view ending = "");

 private:
  OutputFile& file_;
  const WriteOptions& options_;
  std::size_t count_;
  std::function<std::span<const double>(std::size_t)> row_;
  std::vector<std::string> headings_;
  std::string orbit_group_, buffer_;
};

}  // namespace tdesign
