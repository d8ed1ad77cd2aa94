// The arrays that go with the chosen points.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <tuple>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/readings.hpp"

namespace tdesign {
namespace {

/// How much two names share at their starts and ends, as "grid5/points" and "grid5/weights" do.
std::ptrdiff_t kinship(const std::string& a, const std::string& b) {
  return (std::ranges::mismatch(a, b).in1 - a.begin()) +
         (std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin());
}

class Companions {
 public:
  Companions(const Inventory& arrays, const Choice& choice, std::size_t count)
      : arrays_(arrays), choice_(choice), lead_(arrays[choice.taken.arrays[0]]), count_(count) {
    for (std::size_t k = 0; k < arrays.size(); ++k) {
      const Item& item = arrays[k];
      const auto has_it = [&](const Reading& r) { return std::ranges::count(r.arrays, k) > 0; };
      if (item.size() == 1 || has_it(choice.taken) || std::ranges::any_of(choice.rivals, has_it))
        continue;
      const bool plain = !item.ignored && !item.named_column;
      if (plain && fits(item)) {
        fitting_.push_back(k);
      } else if (plain && item.fault.empty() && item.named_weights && !item.shape.empty()) {
        if (item.scope != lead_.scope ? choice.all.size() <= 1 : !belongs_elsewhere(k))
          strays_.push_back({{k}});
      } else if ((plain && !item.fault.empty()) ||
                 (choice.unasked && arrays.of_tables() && item.size() >= 6 &&
                  !holds_indices(arrays, {{k}}, choice.all))) {
        unread_.push_back({{k}});
      }
    }
  }

  std::vector<Table> find(std::vector<std::string>& warnings) {
    std::optional<std::size_t> taken = choice_.taken.weights;
    if (taken && !fits(arrays_[*taken])) {
      throw InputError(fmt::format("{}: {} is {}, where a vector of {} is needed", arrays_.file(),
                                   arrays_[*taken].name, shape_text(arrays_[*taken].shape),
                                   count_));
    }
    if (count_ < 2 && !taken) return {};
    std::vector<Table> found;
    std::erase_if(fitting_, [&](std::size_t k) {
      if (k == taken || !found.empty() || fitting_.size() > most_loaded || belongs_elsewhere(k))
        return false;
      const Item& item = arrays_[k];
      const auto values = arrays_.values(k);
      if (!values.empty() && (are_b_values(item.name, values) ||
                              (item.meaning.names_sets && are_labels(item.name, values))))
        found.push_back(column(k));
      return !found.empty();
    });
    if (!taken) taken = by_name();
    if (!taken) taken = by_values();
    if (!choice_.taken.weights) name_the_rest(taken, found, warnings);
    if (taken) found.push_back(column(*taken));
    return found;
  }

 private:
  /// Beyond this many, arrays are named without a look at their values.
  static constexpr std::size_t most_loaded = 16;

  const Item& axis(std::size_t k) const { return arrays_[choice_.taken.arrays[k]]; }

  /// Of a grid's axes, the one that a vector goes with: the latitudes if both could be.
  std::optional<std::size_t> axis_of(const Item& item) const {
    const std::size_t up = axis(0).meaning.role == Role::azimuth ? 1 : 0;
    for (const std::size_t k : {up, 1 - up}) {
      if (item.narrow == 1 && item.wide == axis(k).wide &&
          (item.dimensions.empty() || axis(k).dimensions.empty() ||
           item.dimensions == axis(k).dimensions))
        return k;
    }
    return std::nullopt;
  }

  bool fits(const Item& item) const {
    if (choice_.taken.grid) {
      return axis_of(item) ||
             (item.size() == count_ && item.narrow == std::min(axis(0).wide, axis(1).wide));
    }
    const bool meshed = choice_.taken.arrays.size() > 1 && lead_.narrow > 1;
    return meshed ? squeezed(item.shape) == squeezed(lead_.shape)
                  : item.narrow == 1 && item.wide == count_;
  }

  /// Whether a matrix on the grid has a column, and not a row, for each value of the first axis.
  bool runs_across(const Item& item, const Table& matrix) const {
    if (matrix.rows != matrix.columns) return matrix.columns == axis(0).wide;
    if (!item.dimensions.empty() && !axis(0).dimensions.empty())
      return item.dimensions.back() == axis(0).dimensions[0];
    // Weights change with the latitude.
    double down = 0, along = 0;
    for (std::size_t k = 1; k < matrix.rows; ++k) {
      down += std::abs(matrix.at(k, 0) - matrix.at(k - 1, 0));
      along += std::abs(matrix.at(0, k) - matrix.at(0, k - 1));
    }
    return (along > down) != (axis(0).meaning.role == Role::azimuth);
  }

  /// A value for each point.
  Table column(std::size_t k) const {
    const Item& item = arrays_[k];
    Table stored = arrays_.load(k);
    if (const auto along = choice_.taken.grid ? axis_of(item) : std::nullopt) {
      // Gauss's weights add up to 2. Each is shared among the points of its circle.
      const std::size_t circle = axis(1 - *along).wide;
      const bool gauss = std::abs(WeightStatistics(stored.values).sum - 2) < 1e-3;
      stored.scale((gauss ? 2 * std::numbers::pi : 1) / static_cast<double>(circle));
      stored.repeat(*along == 0 ? circle : 1, *along == 0 ? 1 : circle);
    } else if (choice_.taken.grid && runs_across(item, stored)) {
      stored.transpose();
    }
    Table weights({}, arrays_.file() + ", " + item.name);
    weights.append_column(stored, item.name);
    return weights;
  }

  /// Whether it has the length of other points and, if it fits these too, is nearer them in name.
  bool belongs_elsewhere(std::size_t k) const {
    const Item& item = arrays_[k];
    return std::ranges::any_of(choice_.all, [&](const Reading& other) {
      const Item& first = arrays_[other.arrays[0]];
      return other.arrays != choice_.taken.arrays && item.narrow == 1 &&
             arrays_.count(other) == item.wide && !first.alias && !lead_.alias &&
             (!fits(item) || kinship(item.name, first.name) > kinship(item.name, lead_.name));
    });
  }

  /// Chooses, among the arrays that are named as weights, the one nearest in name to the points.
  std::optional<std::size_t> by_name() const {
    std::vector<std::size_t> best;
    std::tuple<std::ptrdiff_t, bool> best_claim{-1, false};
    for (const std::size_t k : fitting_) {
      if (!arrays_[k].named_weights || !arrays_[k].fault.empty()) continue;
      const std::tuple claim{kinship(arrays_[k].name, lead_.name), !arrays_[k].alias};
      if (claim > best_claim) best.clear();
      best_claim = std::max(best_claim, claim);
      if (claim == best_claim) best.push_back(k);
    }
    return best.size() == 1 && !belongs_elsewhere(best[0]) ? std::optional(best[0]) : std::nullopt;
  }

  /// Without a name to go by, only a sum of 1 or 4 pi speaks for weights.
  std::optional<std::size_t> by_values() const {
    std::vector<std::size_t> found;
    for (const std::size_t k : fitting_) {
      if (arrays_[k].named_weights || fitting_.size() > most_loaded) return std::nullopt;
      if (!could_be_weights(arrays_.values(k)) || belongs_elsewhere(k)) continue;
      const WeightStatistics all(column(k).values);
      if (all.has_usual_sum(1e-6) && std::abs(all.sum - all.count) > 0.1) found.push_back(k);
    }
    return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
  }

  /// Names what is left out. A single vector that could hold weights goes to `found` on trial.
  void name_the_rest(std::optional<std::size_t> taken, std::vector<Table>& found,
                     std::vector<std::string>& warnings) const {
    std::vector<Reading> spare;
    for (const std::size_t k : fitting_) {
      if (k == taken || (taken && (arrays_[k].alias || belongs_elsewhere(k)))) continue;
      const bool few = fitting_.size() <= most_loaded;
      if (const auto fault = few ? arrays_.fault({{k}}) : std::nullopt) {
        warnings.push_back(arrays_[k].name +
                           " is left out, though it could hold weights: " + *fault);
      } else if (!few || arrays_[k].named_weights || could_be_weights(arrays_.values(k))) {
        spare.push_back({{k}});
      }
    }
    const std::string points = arrays_.name(choice_.taken);
    if (!spare.empty()) {
      const bool on_trial = !taken && spare.size() == 1 && !belongs_elsewhere(spare[0].arrays[0]);
      (on_trial ? found.emplace_back(column(spare[0].arrays[0])).warnings : warnings)
          .push_back(
              message("left out, though there is a value for each point: {}; to take weights, give "
                      "`--dataset {},{}`",
                      arrays_.listed(spare), points, arrays_.name(spare[0])));
    }
    if (!unread_.empty())
      warnings.push_back("the points are " + points + "; left out: " + arrays_.listed(unread_));
    if (!strays_.empty()) {
      warnings.push_back(fmt::format("{} is left out: it does not hold {} weights",
                                     arrays_.listed(strays_), count_));
    }
  }

  const Inventory& arrays_;
  const Choice& choice_;
  const Item& lead_;
  std::size_t count_;
  std::vector<std::size_t> fitting_;  ///< The arrays that have a value for each point.
  std::vector<Reading> strays_;       ///< Those that are named as weights, but have another length.
  std::vector<Reading> unread_;       ///< Those of a type that is not read, and other tables.
};

}  // namespace

std::vector<Table> find_companions(const Inventory& arrays, const Choice& choice, Table& points) {
  return Companions(arrays, choice, points.rows).find(points.warnings);
}

}  // namespace tdesign
