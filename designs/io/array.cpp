#include "tdesign/designs/io/array.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/base/limits.hpp"

namespace tdesign {
namespace {

constexpr std::size_t widest = 6;

std::string shape_text(std::span<const std::size_t> shape) {
  return shape.empty() ? "a scalar" : fmt::format("{}", fmt::join(shape, " x "));
}

std::string list(const std::vector<const ArrayEntry*>& entries) {
  std::string text;
  for (const ArrayEntry* entry : entries) {
    text +=
        fmt::format("{}{} ({})", text.empty() ? "" : ", ", entry->name, shape_text(entry->shape));
  }
  return text.empty() ? "none" : text;
}

bool has_side(const ArrayEntry& entry, std::size_t side) {
  return entry.shape.size() == 2 && std::ranges::count(entry.shape, side) > 0 &&
         std::ranges::min(entry.shape) > 0 && (side == 3 || std::ranges::min(entry.shape) > 1);
}

}  // namespace

const ArrayEntry& choose_array(std::span<const ArrayEntry> entries, const std::string& wanted,
                               const std::string& file) {
  std::vector<const ArrayEntry*> all, candidates;
  for (const ArrayEntry& entry : entries) {
    if (!wanted.empty() && (entry.name == wanted || "/" + entry.name == wanted)) return entry;
    all.push_back(&entry);
    if (has_side(entry, 2) || has_side(entry, 3) || has_side(entry, 4))
      candidates.push_back(&entry);
  }
  if (!wanted.empty()) {
    throw InputError(
        fmt::format("{} has no numeric array named '{}'; it has: {}", file, wanted, list(all)));
  }
  if (candidates.empty()) {
    throw InputError(fmt::format("{} has no N x 3 or 3 x N array of points; its numeric arrays: {}",
                                 file, list(all)));
  }
  if (candidates.size() > 1) {
    throw InputError(
        fmt::format("{} has several arrays that could be the points; choose one with --dataset: {}",
                    file, list(candidates)));
  }
  return *candidates.front();
}

Array allocate_array(std::span<const std::size_t> shape, const std::string& file) {
  const std::string claim = fmt::format("{} holds an array of shape {}", file, shape_text(shape));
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
