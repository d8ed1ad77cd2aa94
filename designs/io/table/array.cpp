#include "tdesign/designs/io/table/array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

/// Its rows and columns.
std::pair<std::size_t, std::size_t> checked_sides(std::span<const std::size_t> stored,
                                                  const std::string& file, std::size_t widest) {
  const std::string claim = fmt::format("{} holds an array of shape {}", file, shape_text(stored));
  const std::string misfit = claim + "; points need N x 3 or 3 x N" + matrices_hint(stored);
  auto shape = squeezed(stored);
  if (is_stack(shape) && widest >= 9)
    shape = {shape[2] == 3 ? shape[0] : 9, shape[2] == 3 ? 9 : shape[2]};
  if (shape.empty() || shape.size() > 2) throw InputError(misfit);
  const std::size_t rows = shape[0], columns = shape.size() == 2 ? shape[1] : 1;
  const auto [narrow, wide] = std::minmax(rows, columns);
  if (narrow == 0) throw InputError(claim + ", which is empty");
  const auto limit = static_cast<std::size_t>(max_points);
  if (wide > limit * (narrow == 1 ? 3 : 1) || (narrow <= widest && narrow * wide > 6 * limit))
    throw InputError(fmt::format("{}, beyond the limit of {} points", claim, max_points));
  if (narrow > widest) throw InputError(misfit);
  return {rows, columns};
}

}  // namespace

std::string shape_text(std::span<const std::size_t> shape) {
  return shape.empty() ? "a scalar" : fmt::format("{}", fmt::join(shape, " x "));
}

std::vector<std::size_t> squeezed(std::span<const std::size_t> shape) {
  std::vector<std::size_t> sides(shape.begin(), shape.end());
  for (std::size_t k = sides.size(); k-- > 0 && sides.size() > 2;) {
    if (sides[k] == 1) sides.erase(sides.begin() + static_cast<std::ptrdiff_t>(k));
  }
  return sides;
}

bool is_stack(std::span<const std::size_t> shape) {
  return shape.size() == 3 && shape[1] == 3 && (shape[0] == 3 || shape[2] == 3);
}

std::string matrices_hint(std::span<const std::size_t> shape) {
  const auto is_row = [](std::size_t side) { return side == 9 || side == 10; };
  return is_stack(shape) || (shape.size() == 2 && std::ranges::any_of(shape, is_row))
             ? "; if they are rotation matrices, tdesign verify --rotations matrix judges them"
             : "";
}

void check_point_shape(std::span<const std::size_t> stored, const std::string& file,
                       const ReadOptions& options) {
  checked_sides(stored, file,
                options.rotations || options.dataset.find(',') != std::string::npos ? 20 : 6);
}

Array allocate_array(std::span<const std::size_t> stored, const std::string& file) {
  const auto [rows, columns] = checked_sides(stored, file, max_points);
  if (rows * columns > 100'000) {
    require_memory(static_cast<double>(16 * rows * columns + 24 * std::max(rows, columns)),
                   "reading " + file);
  }
  return {rows, columns, std::vector<double>(rows * columns)};
}

}  // namespace tdesign
