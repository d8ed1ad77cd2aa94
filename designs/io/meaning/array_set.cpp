#include "tdesign/designs/io/meaning/array_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/encoding.hpp"
#include "tdesign/designs/io/text/headings.hpp"

namespace tdesign {
namespace {

/// Entries that make the points: one matrix, or a vector for each column.
using Choice = std::vector<std::size_t>;

/// What follows the name of the group or struct.
std::string own_name(const std::string& name) { return name.substr(name.find_last_of("/.") + 1); }

/// How much two names share at their starts and ends, as "grid5/points" and "grid5/weights" do.
std::ptrdiff_t kinship(const std::string& a, const std::string& b) {
  return (std::ranges::mismatch(a, b).in1 - a.begin()) +
         (std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin());
}

bool is_whole(double value) { return value == std::floor(value); }

class ArrayChooser {
 public:
  explicit ArrayChooser(const ArraySet& set) : set_(set) {
    for (const ArrayEntry& entry : set.entries) {
      auto shape = squeezed(entry.shape);
      if (shape.size() == 1) shape.push_back(1);
      sides_.push_back(shape.size() == 2 ? Sides{std::ranges::min(shape), std::ranges::max(shape)}
                                         : Sides{});
    }
  }

  PointSet read(const ReadOptions& options) {
    chosen_ = options.dataset.empty() ? only_candidate("") : named(options.dataset);
    Table table({}, set_.file);
    if (sides_[chosen_[0]].narrow > 1 && chosen_.size() == 2) {
      given_weights_ = chosen_.back();
      chosen_.pop_back();
    }
    if (chosen_.size() == 1) {
      table = set_.load(chosen_[0]);
    } else {
      table.heading_source = "the arrays' names";
      for (const std::size_t k : chosen_) {
        require_vector(k, sides_[chosen_[0]].wide);
        table.append_column(set_.load(k), own_name(name(k)));
      }
      if (!name_points(table.headings)) table.headings.clear();
    }
    return interpret(std::move(table), options, [&](Table& points) { return weights_for(points); });
  }

 private:
  struct Sides {
    std::size_t narrow = 0, wide = 0;
  };

  const std::string& name(std::size_t k) const { return set_.entries[k].name; }
  bool is_vector(std::size_t k, std::size_t length) const {
    return sides_[k].narrow == 1 && sides_[k].wide == length;
  }
  bool is_matrix(std::size_t k) const {
    const auto [narrow, wide] = sides_[k];
    return set_.entries[k].shape.size() > 1 &&
           (narrow == 1 ? wide == 3 : narrow >= 2 && narrow <= 4);
  }

  void require_vector(std::size_t k, std::size_t length) const {
    if (is_vector(k, length)) return;
    throw InputError(fmt::format("{}: {} is {}, where a vector of {} is needed", set_.file, name(k),
                                 shape_text(set_.entries[k].shape), length));
  }

  static bool name_points(const std::vector<std::string>& names) {
    std::map<Role, int> count;
    for (const std::string& name : names) ++count[parse_heading(name).role];
    return (count[Role::x] > 0 && count[Role::y] > 0 && count[Role::z] > 0) ||
           (count[Role::azimuth] > 0 && count[Role::polar] + count[Role::elevation] > 0) ||
           are_euler_angles(names);
  }

  std::string joined(const Choice& choice) const {
    std::string text;
    for (const std::size_t k : choice) text += (text.empty() ? "" : ",") + name(k);
    return text;
  }

  std::string listed(const std::vector<Choice>& choices) const {
    constexpr std::size_t most = 60;
    std::string text;
    for (std::size_t c = 0; c < std::min(choices.size(), most); ++c) {
      text += fmt::format("{}{} ({})", c > 0 ? ", " : "", joined(choices[c]),
                          shape_text(set_.entries[choices[c][0]].shape));
    }
    if (choices.size() > most) text += fmt::format(" and {} more", choices.size() - most);
    return text.empty() ? "none" : text;
  }

  std::string all_listed() const {
    std::vector<Choice> all(sides_.size());
    for (std::size_t k = 0; k < all.size(); ++k) all[k] = {k};
    return listed(all);
  }

  std::optional<std::size_t> find(const std::string& wanted) const {
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      if (name(k) == wanted || "/" + name(k) == wanted) return k;
    }
    return std::nullopt;
  }

  /// One array, a group or struct that holds the points, or a list with commas.
  Choice named(const std::string& wanted) const {
    if (const auto k = find(wanted)) return {*k};
    for (const char* joint : {"/", "."}) {
      const std::string scope = wanted.substr(wanted.starts_with('/') ? 1 : 0) + joint;
      const auto inside = [&](const ArrayEntry& entry) { return entry.name.starts_with(scope); };
      if (std::ranges::any_of(set_.entries, inside)) return only_candidate(scope);
    }
    Choice choice;
    for (std::size_t at = 0, end = 0; at <= wanted.size(); at = end + 1) {
      end = std::min(wanted.find(',', at), wanted.size());
      const std::string part = wanted.substr(at, end - at);
      const auto k = find(part);
      if (!k) {
        throw InputError(fmt::format("{} has no numeric array named '{}'; it has: {}", set_.file,
                                     part, all_listed()));
      }
      choice.push_back(*k);
    }
    return choice;
  }

  /// Vectors of one group and one length, whose names make them points.
  std::vector<Choice> vector_groups(const std::string& scope) const {
    std::map<std::pair<std::string, std::size_t>, Choice> groups;
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const std::string& full = name(k);
      if (sides_[k].narrow == 1 && sides_[k].wide > 1 && full.starts_with(scope) &&
          is_named_as_column(full))
        groups[{full.substr(0, full.size() - own_name(full).size()), sides_[k].wide}].push_back(k);
    }
    std::vector<Choice> found;
    for (const auto& [key, group] : groups) {
      std::vector<std::string> names;
      for (const std::size_t k : group) names.push_back(own_name(name(k)));
      if (name_points(names)) found.push_back(group);
    }
    return found;
  }

  /// A mesh's faces: whole numbers that count up to the length of another array.
  bool holds_indices(const Choice& choice, std::size_t longest) const {
    if (choice.size() > 1 || (sides_[choice[0]].narrow < 3 && sides_[choice[0]].wide > 4))
      return false;
    try {
      const auto values = set_.load(choice[0]).values;
      const auto is_index = [&](double v) {
        return is_whole(v) && v >= 0 && v <= static_cast<double>(longest);
      };
      return std::ranges::all_of(values, is_index) && std::ranges::max(values) > 1;
    } catch (const InputError&) {
      return false;
    }
  }

  Choice only_candidate(const std::string& scope) const {
    std::vector<Choice> candidates;
    std::size_t longest = 0;
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      if (!is_matrix(k) || !name(k).starts_with(scope)) continue;
      candidates.push_back({k});
      longest = std::max(longest, sides_[k].wide);
    }
    if (longest <= 4) std::ranges::copy(vector_groups(scope), std::back_inserter(candidates));
    // Each of these gives way, if anything else is left.
    const auto put_aside = [&](const std::function<bool(const Choice&)>& unlikely) {
      if (candidates.size() < 2) return;
      std::vector<Choice> rest;
      std::ranges::remove_copy_if(candidates, std::back_inserter(rest), unlikely);
      if (!rest.empty()) candidates = std::move(rest);
    };
    put_aside([&](const Choice& c) { return set_.entries[c[0]].alias; });
    put_aside([&](const Choice& c) { return c.size() == 1 && sides_[c[0]].narrow == 1; });
    if (candidates.size() <= 4)
      put_aside([&](const Choice& c) { return holds_indices(c, longest); });

    if (candidates.empty() && sides_.size() == 1 && sides_[0].narrow == 1) return {0};
    if (candidates.empty()) {
      throw InputError(fmt::format(
          "{} has no N x 3 or 3 x N array of points; name vectors as columns with --dataset A,B. "
          "Its numeric arrays: {}",
          set_.file, all_listed()));
    }
    if (candidates.size() > 1) {
      throw InputError(fmt::format(
          "{} has several arrays that could be the points; choose one with --dataset: {}",
          set_.file, listed(candidates)));
    }
    return candidates.front();
  }

  /// Whether vector k is nearer in name to another matrix of this many points.
  bool belongs_elsewhere(std::size_t k, std::size_t count) const {
    for (std::size_t other = 0; other < sides_.size(); ++other) {
      if (other != chosen_[0] && is_matrix(other) && sides_[other].wide == count &&
          sides_[other].narrow > 1 && !set_.entries[other].alias &&
          !set_.entries[chosen_[0]].alias &&
          kinship(name(k), name(other)) > kinship(name(k), name(chosen_[0])))
        return true;
    }
    return false;
  }

  /// The vectors that could go with these points: those named as weights, if any, and of them the
  /// nearest in name.
  std::vector<Choice> companions(std::size_t count) const {
    std::vector<Choice> best;
    std::tuple<bool, std::ptrdiff_t, bool> best_claim;
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const bool weights = is_named_as_weights(name(k));
      if (!is_vector(k, count) || std::ranges::count(chosen_, k) > 0 ||
          (!weights && is_named_as_column(name(k))))
        continue;
      const std::tuple claim{weights, weights ? kinship(name(k), name(chosen_[0])) : 0,
                             !set_.entries[k].alias};
      if (claim > best_claim) best.clear();
      best_claim = std::max(best_claim, claim);
      if (claim == best_claim) best.push_back({k});
    }
    return best;
  }

  Table weight_vector(std::size_t k) const {
    Table weights({}, set_.file + ", " + name(k));
    weights.append_column(set_.load(k), name(k));
    return weights;
  }

  std::optional<Table> weights_for(Table& points) const {
    if (given_weights_) {
      require_vector(*given_weights_, points.rows);
      return weight_vector(*given_weights_);
    }
    if (points.rows < 2) return std::nullopt;
    std::vector<Choice> found = companions(points.rows);
    const bool by_name = !found.empty() && is_named_as_weights(name(found[0][0]));
    if (!by_name && found.size() <= 8) {
      // Without a name to go by, only a sum of 1 or 4 pi speaks for them.
      std::vector<Choice> fitting;
      std::erase_if(found, [&](const Choice& c) {
        const auto values = set_.load(c[0]).values;
        const WeightStatistics all(values);
        if (all.equal() || std::ranges::all_of(values, is_whole)) return true;
        if (all.has_usual_sum(1e-6) && std::abs(all.sum - all.count) > 0.1) fitting.push_back(c);
        return false;
      });
      if (fitting.size() == 1 && !belongs_elsewhere(fitting[0][0], points.rows))
        return weight_vector(fitting[0][0]);
    }
    if (found.size() == 1 && by_name && !belongs_elsewhere(found[0][0], points.rows))
      return weight_vector(found[0][0]);
    if (!found.empty()) {
      points.warnings.push_back(
          fmt::format("left out, though there is a value for each point: {}; to take weights, give "
                      "--dataset {},{}",
                      listed(found), joined(chosen_), name(found[0][0])));
    } else if (const auto stray = stray_weights(points.rows)) {
      points.warnings.push_back(fmt::format("{} is left out: it does not hold {} weights",
                                            listed({{*stray}}), points.rows));
    }
    return std::nullopt;
  }

  /// Weights of the wrong length, in a file with no other points.
  std::optional<std::size_t> stray_weights(std::size_t count) const {
    std::optional<std::size_t> stray;
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      if (std::ranges::count(chosen_, k) > 0) continue;
      if (is_named_as_weights(name(k)) && sides_[k].wide > 1 && !is_vector(k, count)) {
        stray = k;
      } else if (is_matrix(k)) {
        return std::nullopt;
      }
    }
    return stray;
  }

  const ArraySet& set_;
  std::vector<Sides> sides_;
  Choice chosen_;
  std::optional<std::size_t> given_weights_;
};

}  // namespace

bool is_named_as_weights(const std::string& name) {
  const std::string own = own_name(name);
  return parse_heading(own).role == Role::weight ||
         lower_case(own).find("weight") != std::string::npos;
}

bool is_named_as_column(const std::string& name) {
  const Heading heading = parse_heading(own_name(name));
  return (heading.role != Role::other && heading.role != Role::weight) || heading.euler_place > 0;
}

PointSet read_arrays(const ArraySet& set, const ReadOptions& options) {
  return ArrayChooser(set).read(options);
}

}  // namespace tdesign
