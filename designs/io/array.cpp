#include "tdesign/designs/io/array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

constexpr std::size_t widest = 6;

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

Array allocate_array(std::span<const std::size_t> stored, const std::string& file) {
  const std::string claim = fmt::format("{} holds an array of shape {}", file, shape_text(stored));
  const auto shape = squeezed(stored);
  if (shape.empty() || shape.size() > 2) throw InputError(claim + "; points need N x 3 or 3 x N");
  const std::size_t rows = shape[0], columns = shape.size() == 2 ? shape[1] : 1;
  const auto [narrow, wide] = std::minmax(rows, columns);
  if (narrow == 0) throw InputError(claim + ", which is empty");
  if (wide > static_cast<std::size_t>(max_points) * (narrow == 1 ? 3 : 1)) {
    throw InputError(fmt::format("{}, beyond the limit of {} points", claim, max_points));
  }
  if (narrow > widest) throw InputError(claim + "; points need N x 3 or 3 x N");
  if (wide > 100'000)
    require_memory(static_cast<double>(wide * (16 * narrow + 24)), "reading " + file);
  return {rows, columns, std::vector<double>(rows * columns)};
}

}  // namespace tdesign
