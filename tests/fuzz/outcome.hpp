#pragma once

#include <cstdint>
#include <cstdlib>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/read.hpp"

/// The length picks the options, so that every input is also a file that could be tried by hand.
inline tdesign::ReadOptions options_for(std::size_t size) {
  tdesign::ReadOptions options{
      .normalise = size % 7 == 0, .skip_empty = size % 5 == 0, .axes = size % 11 == 0};
  if (size % 4 == 0)
    options.columns = tdesign::ColumnConvention::parse(size % 8 == 0 ? "xyz" : "azimuth-elevation");
  if (size % 13 == 0) options.dataset = size % 2 == 0 ? "points" : "points,weights";
  return options;
}

/// Any input must give unit vectors, with a finite weight each or none, or else a refusal. Anything
/// else ends the process.
template <class Read>
void expect_points_or_refusal(const Read& read) {
  try {
    const tdesign::PointSet set = read();
    if (set.points.empty() || !(set.coordinate_error > 0)) std::abort();
    if (!set.weights.empty() && set.weights.size() != set.points.size()) std::abort();
    for (const tdesign::Vec3 p : set.points) {
      if (!(std::abs(dot(p, p) - 1) <= 1e-14)) std::abort();
    }
    for (const double weight : set.weights) {
      if (!std::isfinite(weight)) std::abort();
    }
  } catch (const tdesign::InputError&) {
    return;
  } catch (const tdesign::MemoryError&) {
    return;
  }
}

/// `start` replaces the first bytes, to keep the input in one format.
inline std::string input_of(const std::uint8_t* data, std::size_t size,
                            std::string_view start = "") {
  return std::string(reinterpret_cast<const char*>(data), size).replace(0, start.size(), start);
}

inline void try_bytes(const std::string& bytes) {
  expect_points_or_refusal(
      [&] { return tdesign::read_from_memory(bytes, "input", options_for(bytes.size())); });
}
