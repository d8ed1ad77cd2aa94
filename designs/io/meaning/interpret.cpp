#include "tdesign/designs/io/meaning/interpret.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/ranges.h>
#include <sstream>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/meaning/rotation_rows.hpp"
#include "tdesign/designs/io/meaning/rotations.hpp"
#include "tdesign/designs/io/meaning/rows.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"
#include "tdesign/designs/verify/explain.hpp"
#include "tdesign/lib/machine/strict_arithmetic.hpp"

namespace tdesign {
namespace {

/// An index, or a diffusion table's b-value, may stand beside three NaNs.
bool is_empty_row(const Table& table, std::size_t row) {
  const auto cells = std::span(table.values).subspan(row * table.columns, table.columns);
  const std::size_t missing = std::ranges::count_if(cells, [](double v) { return std::isnan(v); });
  return missing >= std::min<std::size_t>(cells.size(), 3) ||
         std::ranges::all_of(cells, [](double v) { return v == 0; });
}

void check_finite(const Table& table, bool of_points) {
  const auto bad = std::ranges::find_if(table.values, [](double v) { return !std::isfinite(v); });
  if (bad == table.values.end()) return;
  const std::size_t row = (bad - table.values.begin()) / table.columns;
  throw InputError(
      table.where(row) +
      (table.has_fill ? ": a value is missing; the file has its fill value there, or an invalid one"
                      : ": a value is not a finite number (NaN or infinite)") +
      (of_points && is_empty_row(table, row) ? spelled("; `--skip-empty` leaves out such rows")
                                             : ""));
}

/// Whether the column makes a rule of the points: its sum over all their images is a usual one, or
/// it raises the degree. Rows with up to `least` in it are left out, as those with b = 0 would be.
bool work_as_weights(Rows rows, Table column, const Layout& layout, ReadOptions options,
                     double least = -HUGE_VAL) try {
  const std::vector<double> values = column.values;
  rows.weights = std::move(column);
  rows.skip([&](std::size_t row) { return values[row] <= least; });
  options.skip_empty = true;
  options.equal_weights = false;
  const PointSet set = point_set_of(std::move(rows), layout, options);
  if (!are_unequal(set.weights)) return std::isinf(least);
  return (has_weight_sum(Table({set.weights.size(), 1, set.weights}, ""), 0) ||
          weights_raise_degree(set.points, {.coordinate_error = set.coordinate_error,
                                            .weights = set.weights,
                                            .weight_error = set.weight_error}));
} catch (const InputError&) {
  return false;
}

/// Gives each column beside the points its meaning. That comes from its name, from a flag, or from
/// evidence that cannot be chance. An unnamed column with none of those is refused.
class ColumnMeanings {
 public:
  ColumnMeanings(Rows& rows, const Layout& layout, const ReadOptions& options)
      : rows_(rows), table_(rows.table), layout_(layout), options_(options) {}

  void assign() {
    table_.warnings.insert(table_.warnings.end(), layout_.warnings.begin(), layout_.warnings.end());
    if (const auto c = layout_.weight; c && !layout_.names[*c].empty() && !rows_.weights)
      take_as_weights(*c);
    for (std::size_t c = 0; c < table_.columns; ++c) {
      const std::vector<double> values = table_.column(c);
      if (std::ranges::count(layout_.coordinates, c) > 0 || c == layout_.radius ||
          counts_in_ones(values) || (rows_.weights && rows_.weights->values == values))
        continue;
      const Heading meaning = parse_heading(layout_.names[c]);
      // An area is a weight in some files, and a mere figure of each cell in others.
      const bool open = layout_.names[c].empty() || meaning.stem.find("area") != std::string::npos;
      const bool last = c == layout_.weight.value_or(c) && open && !rows_.weights;
      if (last && options_.weighted) {
        take_as_weights(c);
      } else if (meaning.role != Role::other ||
                 !(marks_shells(c, values) || holds_weights(c, values))) {
        leave_out(c, values, open && !rows_.weights && !(last && options_.equal_weights));
      }
    }
    if (!rows_.on_trial) return;
    if (!rows_.weights && has_evidence(*rows_.on_trial)) {
      rows_.weights = rows_.on_trial;
    } else {
      table_.warnings.push_back(rows_.on_trial->warnings.front());
    }
  }

 private:
  /// Whether the values of a column, or of a vector in the same file, show that they are weights.
  bool has_evidence(const Table& column) const {
    const WeightStatistics all(column.values);
    return all.sum > 0.3 * all.absolute_sum &&
           (has_weight_sum(column, 0) || work_as_weights(rows_, column, layout_, options_));
  }

  std::string name(std::size_t c) const {
    return "column " +
           (layout_.names[c].empty() ? std::to_string(c + 1) : quoted_excerpt(layout_.names[c]));
  }

  void take_as_weights(std::size_t c) {
    rows_.weights = table_.only(c);
    rows_.weights_name = name(c);
  }

  /// A last column that holds one value can only say that the weights are equal.
  bool holds_weights(std::size_t c, const std::vector<double>& values) {
    const bool found = !rows_.weights &&
                       (are_unequal(values) ? has_evidence(table_.only(c)) : c == layout_.weight);
    if (found) take_as_weights(c);
    return found;
  }

  /// Takes the column as b-values or labels if it is such. A rule's weights may be whole numbers
  /// that look like either.
  bool marks_shells(std::size_t c, const std::vector<double>& values) {
    const std::string& heading = layout_.names[c];
    const auto is_no_weight = [&] {
      return !work_as_weights(rows_, table_.only(c), layout_, options_,
                              std::ranges::max(values) < 100 ? 0 : 10);
    };
    const auto is_green = [](const std::string& name) {
      return name == "g" || name == "G" || name == "green";
    };
    if (std::ranges::any_of(layout_.names, is_green)) return false;  // Then "b" is blue.
    if (!rows_.b_values && are_b_values(heading, values) &&
        (!heading.empty() || (layout_.convention.count() == 3 &&
                              Radii(table_, layout_.coordinates).reach_one() && is_no_weight()))) {
      rows_.b_values = table_.only(c);
      return true;
    }
    // Camino's files have a scanner's settings after the direction.
    const bool setting = table_.headings.empty() && c > layout_.coordinates.back() &&
                         c != layout_.weight && has_few_levels(values);
    if (!setting &&
        !(are_labels(heading, values) && (parse_heading(heading).names_sets || is_no_weight())))
      return false;
    if (setting && c == 3 && table_.columns == 7) rows_.gradients = table_.only(c);
    // Rows stay in one set only if they agree in each such column.
    std::map<std::pair<double, double>, double> sets;
    for (std::size_t row = 0; rows_.labels && row < table_.rows; ++row) {
      double& label = rows_.labels->values[row];
      label = sets.try_emplace({label, values[row]}, sets.size() + 1).first->second;
    }
    if (!rows_.labels) rows_.labels = table_.only(c);
    return 3 * sets.size() <= table_.rows;
  }

  /// Names a column that could have held weights, or refuses one whose meaning is `needed`.
  void leave_out(std::size_t c, const std::vector<double>& values, bool needed) {
    if (needed && are_unequal(values)) {
      const std::vector<std::size_t> chosen = Selection(options_.dataset).columns;
      std::vector<std::size_t> numbers = layout_.coordinates;
      for (std::size_t& k : numbers) k = chosen.empty() ? k + 1 : chosen[k];
      throw InputError(
          message("{}: nothing says what {} holds. If it has weights, give `--weighted`. To leave "
                  "it out, choose the columns by number, as in `--dataset {}`. Or name it in a "
                  "header, as weight, radius, bval or shell",
                  table_.file, name(c), fmt::to_string(fmt::join(numbers, ","))));
    }
    const WeightStatistics all(values);
    if (options_.equal_weights || !could_be_weights(values) || all.sum <= 0.3 * all.absolute_sum)
      return;
    table_.warnings.push_back(name(c) + " is left out" +
                              (rows_.weights ? ": the weights are " + rows_.weights_name
                                             : "; if it holds weights, name it 'weight'"));
  }

  Rows& rows_;
  Table& table_;
  const Layout& layout_;
  const ReadOptions& options_;
};

/// Sorts the columns that other arrays supply.
void take_companions(std::vector<Table> columns, Rows& rows, bool weighted) {
  for (Table& column : columns) {
    const std::string name = column.headings.front();
    const bool labels = parse_heading(name).names_sets && are_labels(name, column.values);
    auto& use = are_b_values(name, column.values)     ? rows.b_values
                : labels                              ? rows.labels
                : column.warnings.empty() || weighted ? rows.weights
                                                      : rows.on_trial;
    if (&use == &rows.weights || &use == &rows.on_trial) rows.weights_name = name;
    use = std::move(column);
  }
}

/// Some programs give a measurement with b = 0 three NaNs for its direction.
void zero_missing_directions(Rows& rows) {
  Table& table = rows.table;
  for (std::size_t row = 0; row < table.rows && table.columns == (rows.b_values ? 3 : 4); ++row) {
    if ((rows.b_values ? rows.b_values->values[row] : table.at(row, 3)) == 0 &&
        is_empty_row(table, row))
      std::ranges::fill(std::span(table.values).subspan(row * table.columns, 3), 0);
  }
}

}  // namespace

Selection::Selection(const std::string& dataset) {
  std::istringstream parts(dataset);
  for (std::string part; std::getline(parts, part, ',');) names.push_back(part);
  const auto is_number = [](const std::string& part) {
    return !part.empty() && part.size() < 9 && part.find_first_not_of("0123456789") == part.npos;
  };
  const auto first = std::find_if_not(names.rbegin(), names.rend(), is_number).base();
  if (names.end() - first < 2) return;
  std::transform(first, names.end(), std::back_inserter(columns),
                 [](const auto& part) { return std::stoul(part); });
  names.erase(first, names.end());
}

ReadOptions without_names(ReadOptions options) {
  options.dataset = fmt::format("{}", fmt::join(Selection(options.dataset).columns, ","));
  return options;
}

PointSet interpret(Table table, const ReadOptions& options,
                   const CompanionFinder& find_companions) {
  if (options.rotations) {
    orient_rotations(table, *options.rotations);
  } else {
    orient(table, options.columns);
  }
  const Selection chosen(options.dataset);
  if (chosen.names.size() == 1)
    table.warnings.push_back(spelled("`--dataset` is ignored: the file holds one table"));
  if (chosen.names.size() > 1) {
    throw InputError(message(
        "{} has no columns of those names; `--dataset` also takes them by number, as in 1,3,2",
        table.file));
  }
  if (!chosen.columns.empty()) table.keep_columns(chosen.columns);
  Rows rows{.table = std::move(table)};
  take_companions(find_companions ? find_companions(rows.table) : std::vector<Table>(), rows,
                  options.weighted);
  if (options.equal_weights) rows.weights = rows.on_trial = std::nullopt;
  if (!options.rotations) zero_missing_directions(rows);
  if (options.skip_empty) {
    rows.skip([&](std::size_t row) {
      // A zero vector that carries a weight is looked at later.
      return is_empty_row(rows.table, row) &&
             !(rows.weights && rows.table.columns > 2 && rows.table.at(row, 0) == 0 &&
               std::isnormal(rows.weights->values[row]));
    });
  }
  check_finite(rows.table, true);
  if (rows.weights) check_finite(*rows.weights, false);
  if (options.rotations)
    return rotation_set_of(rows.table, rows.weights ? rows.weights : rows.on_trial, options);
  if (const auto meaning = other_meaning(rows.table, rows.weights, options.normalise)) {
    const std::string finding = "the rows seem to be " + *meaning;
    if (!options.columns) {
      throw InputError(
          fmt::format("{}: {}; those are no points on the sphere, and tdesign verify --rotations "
                      "FORM judges them, "
                      "where FORM is one of {}",
                      rows.table.file, finding, rotation_form_names.choices()));
    }
    rows.table.warnings.push_back(finding);
  }
  const Layout layout = find_layout(rows.table, options);
  ColumnMeanings(rows, layout, options).assign();
  return point_set_of(std::move(rows), layout, options);
}

}  // namespace tdesign
