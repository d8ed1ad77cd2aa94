#include "tdesign/designs/io/meaning/angles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {

constexpr std::array angle_kinds{
    ColumnConvention::Kind::phi_theta, ColumnConvention::Kind::theta_phi,
    ColumnConvention::Kind::azimuth_elevation, ColumnConvention::Kind::elevation_azimuth};

AnglePair::AnglePair(const Table& table, std::size_t first, std::size_t second)
    : table_(table),
      columns_{first, second},
      resolution_(std::min(table.resolution(columns_), 0.01)) {
  for (std::size_t row = 0; row < table.rows; ++row) {
    const double larger = std::max(std::abs(table.at(row, first)), std::abs(table.at(row, second)));
    beyond_radians_ += larger > 2 * std::numbers::pi + 0.02 || table.has_degree_signs ? 1 : 0;
  }
}

void AnglePair::require_plain_unit(ColumnConvention::Kind kind) const {
  if (needs_degrees() || !are_whole(table_.column(columns_[0])) ||
      !are_whole(table_.column(columns_[1])))
    return;
  throw InputError(table_.file +
                   ": the angles are small whole numbers, so their unit is unclear; choose " +
                   column_flags({{kind, true}, {kind, false}}));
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
  // One wild value among radians is a bad row, and no sign of degrees.
  if (needs_degrees() && 2 * beyond_radians_ < table_.rows) return {};
  std::vector<ColumnConvention> fitting;
  for (const auto kind : angle_kinds) {
    if (first_misfit({kind, needs_degrees()}) == table_.rows)
      fitting.push_back({kind, needs_degrees()});
  }
  return fitting;
}

std::size_t AnglePair::last_misfit() const {
  std::size_t row = 0;
  for (const auto kind : angle_kinds) {
    for (const bool degrees : {false, true})
      row = std::max(row, first_misfit({kind, degrees}) % table_.rows);
  }
  return row;
}

double angle_step(const Table& table, std::span<const std::size_t> columns, bool degrees) {
  const double step = table.resolution(columns);
  if (!degrees) return step;
  bool whole = true, chosen = true;
  for (std::size_t row = 0; row < table.rows && whole; ++row) {
    for (const std::size_t column : columns) {
      whole = whole && std::fmod(table.at(row, column), 1) == 0;
      chosen = chosen && std::fmod(table.at(row, column), 5) == 0;
    }
  }
  return (whole && !chosen ? 1 : step) * std::numbers::pi / 180;
}

}  // namespace tdesign
