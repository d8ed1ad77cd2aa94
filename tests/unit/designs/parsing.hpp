#pragma once

#include "plain.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign::parsing {

inline const Points sample{{0.6, 0, 0.8}, {0, -1, 0}, {-0.28, 0.96, 0}, {0.48, 0.6, -0.64}};

inline PointSet parsed(const std::string& text, const char* columns = nullptr) {
  ReadOptions options;
  if (columns != nullptr) options.columns = ColumnConvention::parse(columns);
  return read_from_memory(text, "f", options);
}

inline double distance(const PointSet& set, const Points& expected) {
  return plain::relative_error(plain::flat(set.points), plain::flat(expected));
}

}  // namespace tdesign::parsing
