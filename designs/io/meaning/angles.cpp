#include "tdesign/designs/io/meaning/angles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/messages.hpp"

namespace tdesign {

AnglePair::AnglePair(const Table& table, std::size_t first, std::size_t second)
    : table_(table),
      columns_{first, second},
      resolution_(std::min(table.resolution(columns_), 0.01)) {}

bool AnglePair::needs_degrees() const {
  for (std::size_t row = 0; row < table_.rows; ++row) {
    for (const std::size_t column : columns_) {
      if (std::abs(table_.at(row, column)) > 2 * std::numbers::pi + 0.02) return true;
    }
  }
  return false;
}

bool AnglePair::fits(std::size_t row, const ColumnConvention& convention) const {
  const double half_turn = convention.degrees ? 180 : std::numbers::pi;
  const double slack = 1e-6 * half_turn + resolution_;
  const std::size_t around = columns_[convention.azimuth_first() ? 0 : 1];
  const std::size_t up = columns_[convention.azimuth_first() ? 1 : 0];
  const double middle = convention.from_pole() ? half_turn / 2 : 0;
  return std::abs(table_.at(row, around)) <= 2 * half_turn + slack &&
         std::abs(table_.at(row, up) - middle) <= half_turn / 2 + slack;
}

std::size_t AnglePair::first_misfit(const ColumnConvention& convention) const {
  std::size_t row = 0;
  while (row < table_.rows && fits(row, convention)) ++row;
  return row;
}

std::string AnglePair::advice_against(const ColumnConvention& convention) const {
  std::size_t misfits = 0;
  for (std::size_t row = 0; row < table_.rows; ++row) misfits += fits(row, convention) ? 0 : 1;
  const auto fitting = readings();
  const bool isolated = misfits == 1 ? table_.rows > 4 : 20 * misfits < table_.rows;
  if (isolated) return "check that row";
  if (fitting.empty()) return "no other convention fits them either";
  return "all the rows fit " + column_flags(fitting);
}

std::string column_flags(const std::vector<ColumnConvention>& conventions) {
  std::string text;
  for (const auto& convention : conventions)
    text += (text.empty() ? "" : " or ") + message("`--columns {}`", convention.name());
  return text;
}

std::vector<ColumnConvention> AnglePair::readings() const {
  using enum ColumnConvention::Kind;
  const bool degrees = needs_degrees();
  if (degrees) {
    // One wild value among radians is a bad row, and no sign of degrees.
    std::size_t large = 0;
    for (std::size_t row = 0; row < table_.rows; ++row) {
      large += std::max(std::abs(table_.at(row, columns_[0])),
                        std::abs(table_.at(row, columns_[1]))) > 6.31
                   ? 1
                   : 0;
    }
    if (2 * large < table_.rows) return {};
  }
  std::vector<ColumnConvention> fitting;
  for (const auto kind : {phi_theta, theta_phi, azimuth_elevation, elevation_azimuth}) {
    if (first_misfit({kind, degrees}) == table_.rows) fitting.push_back({kind, degrees});
  }
  return fitting;
}

}  // namespace tdesign
