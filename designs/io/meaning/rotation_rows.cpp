#include "tdesign/designs/io/meaning/rotation_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include <fmt/ranges.h>
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/verify/judge.hpp"

namespace tdesign {
namespace {

using Columns = std::vector<std::size_t>;

Heading heading_of(const Table& table, std::size_t column) {
  return table.headings.size() == table.columns ? parse_heading(table.headings[column]) : Heading();
}

/// The columns of the rotation itself. That of the weights goes to `weights`.
Columns rotation_columns(const Table& table, RotationForm form, std::optional<Table>& weights) {
  const std::size_t width = width_of(form);
  Columns columns(table.columns);
  std::iota(columns.begin(), columns.end(), 0);
  if (columns.size() > width && table.rows > 2 && counts_in_ones(table.column(0)))
    columns.erase(columns.begin());
  if (columns.size() == width + 1 && !weights) {
    // The first column of a quaternion may be headed w too.
    const bool first = heading_of(table, columns[0]).role == Role::weight &&
                       (width != 4 || table.headings[columns[0]].size() > 2);
    const std::size_t c = first ? columns.front() : columns.back();
    weights = table.only(c);
    if (heading_of(table, c).role != Role::weight)
      weights->warnings = {fmt::format("column {}", c + 1)};
    columns.erase(first ? columns.begin() : columns.end() - 1);
  }
  if (columns.size() != width) {
    throw InputError(
        message("{} has {} columns, but `--rotations {}` takes {}, and then a weight if there is "
                "one; `--dataset` picks columns by number",
                table.file, table.columns, rotation_form_names(form), width));
  }
  return columns;
}

/// Refuses a header whose letters x, y, z and w contradict the form.
void check_names(const Table& table, const Columns& columns, RotationForm form) {
  std::string letters;
  for (const std::size_t c : columns) {
    const Role role = heading_of(table, c).role;
    if (role == Role::weight || (role >= Role::x && role <= Role::z))
      letters += "wxyz"[static_cast<int>(role) % 8];
  }
  if (columns.size() < 9 && letters.size() == columns.size() &&
      letters != rotation_form_names(form)) {
    throw InputError(
        message("{}: the names of the columns do not fit `--rotations {}`; they are {}", table.file,
                rotation_form_names(form), letters));
  }
}

/// Refuses Euler angles whose middle one is not the polar angle, which spans half a turn at most.
void check_order(const Table& table, const Columns& columns, RotationForm form) {
  std::vector<double> spans;
  for (const std::size_t c : columns) {
    const auto [least, most] = std::ranges::minmax(table.column(c));
    spans.push_back(most - least);
  }
  const double half_turn = 1.001 * (form >= RotationForm::zyz_degrees ? 180 : std::numbers::pi);
  for (std::size_t k = 2; columns.size() == 3 && k < 3; k -= 2) {
    const Heading heading = heading_of(table, columns[k]);
    if (heading.role != Role::polar && heading.euler_place != 2 &&
        !(spans[1] > half_turn && spans[k] <= half_turn))
      continue;
    Columns order(table.columns);
    std::iota(order.begin(), order.end(), 1);
    std::swap(order[columns[1]], order[columns[k]]);
    throw InputError(
        message("{}: the polar angle must be the middle one, but seems to be in column {}; "
                "`--dataset {}` takes it so, and any list of columns is taken as it is given",
                table.file, columns[k] + 1, fmt::to_string(fmt::join(order, ","))));
  }
}

/// By the header, or else by the range. Some tables let an angle run to 4 pi.
RotationForm with_unit(const Table& table, const Columns& columns, RotationForm form) {
  if (form != RotationForm::zyz && form != RotationForm::bunge) return form;
  std::vector<double> angles;
  for (const std::size_t c : columns)
    std::ranges::copy(table.column(c), std::back_inserter(angles));
  const double reach = std::max(std::ranges::max(angles), -std::ranges::min(angles));
  const auto unit = heading_of(table, columns[1]).degrees;
  if (!unit.value_or(reach > 12.6 || table.has_degree_signs)) {
    if (unit || reach == 0 || !are_whole(angles)) return form;
    throw InputError(
        message("{}: the angles are small whole numbers; give `--rotations {}-deg`, or write rad "
                "in a header",
                table.file, rotation_form_names(form)));
  }
  return form == RotationForm::zyz ? RotationForm::zyz_degrees : RotationForm::bunge_degrees;
}

/// How far the numbers are from those of a unit quaternion, or of an orthogonal matrix.
double defect_of(std::span<const double> v) {
  if (v.size() == 4) return std::abs(std::hypot(std::hypot(v[0], v[1]), v[2], v[3]) - 1);
  if (v.size() == 3) return 0;
  return distance_from_orthogonal({{v[0], v[1], v[2]}, {v[3], v[4], v[5]}, {v[6], v[7], v[8]}}) / 4;
}

}  // namespace

void orient_rotations(Table& table, RotationForm form) {
  const std::size_t width = width_of(form);
  const auto fits = [&](std::size_t side) { return side >= width && side <= width + 1; };
  const bool counted = table.columns == width + 2 && counts_in_ones(table.column(0));
  if (counted || fits(table.columns) || !table.headings.empty()) return;
  if (table.columns == 1 || (width == 9 && table.columns == 3 && table.rows % 3 == 0)) {
    table.fold(width / table.columns);  // A matrix may take three lines.
    table.columns = width;
  } else if (fits(table.rows) && table.columns > table.rows) {
    table.transpose();
  }
}

PointSet rotation_set_of(const Table& table, std::optional<Table> weights,
                         const ReadOptions& options) {
  const Columns columns = rotation_columns(table, options.rotations.value(), weights);
  if (options.dataset.empty()) check_names(table, columns, options.rotations.value());
  const RotationForm form = with_unit(table, columns, options.rotations.value());
  if (options.dataset.empty()) check_order(table, columns, form);
  const std::size_t width = columns.size();
  const double step = width == 3 ? angle_step(table, columns, form >= RotationForm::zyz_degrees)
                                 : table.resolution(columns);
  // An error in a quaternion turns the rotation by twice as much.
  PointSet set{.reading = rotation_form_names(form),
               .coordinate_error = deviation_of(width == 4 ? 2 * step : step),
               .warnings = table.warnings};
  std::vector<double> numbers(width);
  double worst = 0;
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t k = 0; k < width; ++k) numbers[k] = table.at(row, columns[k]);
    const double defect = defect_of(numbers);
    const Isometry rotation = rotation_from(numbers, form);
    const bool scaled =
        width == 4 && options.normalise && distance_from_orthogonal(rotation) < 1e-12;
    if (!(defect < 0.02) && !scaled) {
      throw InputError(table.where(row) +
                       (width == 9 ? ": the matrix is not orthogonal"
                                   : spelled(": the quaternion's length is not 1; `--normalise` "
                                             "accepts any length but zero")));
    }
    worst = std::max(worst, defect);
    set.rotations.push_back(table.by_columns ? transposed(rotation) : rotation);
  }
  if (worst > 3 * step + 1e-12) {
    set.warnings.push_back(fmt::format(
        "the rows are up to {:.1g} away from rotations; the nearest ones are taken", worst));
  }
  if (weights && !options.equal_weights) {
    // The volume of the rotation group is a usual sum here.
    const double volume = 8 * std::numbers::pi * std::numbers::pi;
    if (std::abs(WeightStatistics(weights->values).sum - volume) < 0.01) weights->scale(1 / volume);
    take_weights(*weights, "the column of weights", set);
    if (!are_unequal(set.weights)) return set;
    set.reading += ", with weights";
    // A column that has a warning is not named as weights, and must show that it holds them.
    const auto reach = [&](const std::vector<double>& with) {
      return degree_met(verify_rotations(set.rotations, {.coordinate_error = set.coordinate_error,
                                                         .weights = with,
                                                         .weight_error = set.weight_error}));
    };
    if (!weights->warnings.empty() && !options.weighted && !has_weight_sum(*weights, 0) &&
        reach(set.weights) <= reach({})) {
      throw InputError(
          message("{}: nothing says what the value beside each rotation is. If it is a weight, "
                  "give `--weighted`; `--equal-weights` leaves it out",
                  weights->file));
    }
  }
  return set;
}

}  // namespace tdesign
