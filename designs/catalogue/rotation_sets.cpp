// The smallest set of rotations: a union of cosets from the folder rotations/, or the product of a
// rule on the sphere with spins about its points. app/tables/tdesign_tables/_rotations.py makes the
// same choice, and a test holds the two together.
#include <fmt/format.h>

#include <numbers>

#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/catalogue/entry_points.hpp"
#include "tdesign/designs/catalogue/entry_text.hpp"
#include "tdesign/designs/catalogue/texts.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

using Turns = std::vector<Isometry>;

Isometry euler_turn(double alpha, double beta, double gamma) {
  return rotation_from(std::array{alpha, beta, gamma}, RotationForm::zyz);
}

bool is_in(const Turns& group, const Isometry& turn) {
  return std::ranges::any_of(group, [&](const Isometry& g) {
    return dot(g.x, turn.x) + dot(g.y, turn.y) + dot(g.z, turn.z) > 3 - 1e-9;
  });
}

/// Returns the group without the elements that differ from an earlier one by a rotation of the
/// particle.
Turns distinct_for(const Turns& particle, const Turns& group) {
  Turns kept;
  for (const Isometry& h : group) {
    const auto is_alike = [&](const Isometry& k) { return is_in(particle, transposed(k) * h); };
    if (std::ranges::none_of(kept, is_alike)) kept.push_back(h);
  }
  return kept;
}

/// The rotations Rz(2 pi k / spins) R h, for each row R of an entry and each h of its group.
struct CosetEntry {
  CosetEntry(std::string_view entry, int degree, const Turns& particle)
      : text(entry),
        group(
            distinct_for(particle, rotations_of(symmetry_names.parse(value_of(text, "symmetry"))))),
        spins(std::min(static_cast<int>(number_of(text, "spins")), degree + 1)) {}

  std::size_t size() const {
    return std::ranges::count(rows_of(text), '\n') * group.size() * spins;
  }

  RotationSet expanded() const {
    const bool weighted = value_of(text, "weights") == "positive";
    RotationSet set{.origin = fmt::format("cosets of the group {}, with {} spins about z",
                                          value_of(text, "symmetry"), spins)};
    for (std::string_view rest = rows_of(text); !rest.empty();) {
      const std::array angles{take_number(rest), take_number(rest), take_number(rest)};
      const Isometry row = rotation_from(angles, RotationForm::zyz);
      for (const Isometry& h : group) {
        for (int k = 0; k < spins; ++k)
          set.rotations.push_back(euler_turn(2 * std::numbers::pi * k / spins, 0, 0) * (row * h));
      }
      set.weights.resize(set.rotations.size(), weighted ? take_number(rest) : 1);
    }
    return set;
  }

  std::string_view text;
  Turns group;
  int spins;
};

/// One point of each pair, if the points come in antipodal pairs. No point of an entry lies on the
/// plane that parts them.
std::optional<Design> half_of(const Design& rule) {
  std::vector<double> heights;
  Design half;
  for (std::size_t i = 0; i < rule.points.size(); ++i) {
    heights.push_back(dot(rule.points[i], {0.31, 0.57, 0.76}));
    if (heights.back() < 0) continue;
    half.points.push_back(rule.points[i]);
    if (!rule.weights.empty()) half.weights.push_back(rule.weights[i]);
  }
  std::ranges::sort(heights);
  const auto cancel = [](double a, double b) { return std::abs(a + b) < 1e-12; };
  if (!std::equal(heights.begin(), heights.end(), heights.rbegin(), cancel)) return std::nullopt;
  return half;
}

/// An n-fold axis shortens the spins n times. After them, a two-fold axis across it makes the
/// function even on the sphere, so that half of an antipodal rule is enough.
struct ProductSet {
  ProductSet(int degree, bool weighted, int top, const Turns& particle)
      : rule(entry_points(degree, weighted)),
        fold(static_cast<int>(
            std::ranges::count_if(particle, [](const Isometry& g) { return g.z.z > 1 - 1e-9; }))),
        spins(degree / fold + 1) {
    if (!is_in(particle, {{1, 0, 0}, {0, -1, 0}, {0, 0, -1}})) return;
    for (int t = degree | 1; t <= std::min(degree + 5, top); t += 2) {
      const auto half = half_of(entry_points(t, weighted));
      if (half && half->points.size() < rule.points.size()) rule = *half;
    }
  }

  std::size_t size() const { return rule.points.size() * spins; }

  RotationSet expanded() const {
    RotationSet set{.origin = fmt::format("{} points of the sphere, with {} spins about each",
                                          rule.points.size(), spins)};
    for (std::size_t i = 0; i < rule.points.size(); ++i) {
      const auto [x, y, z] = rule.points[i];
      for (int k = 0; k < spins; ++k) {
        set.rotations.push_back(euler_turn(std::atan2(y, x), std::atan2(std::hypot(x, y), z),
                                           2 * std::numbers::pi * k / (spins * fold)));
      }
      set.weights.resize(set.rotations.size(), rule.weights.empty() ? 1 : rule.weights[i]);
    }
    return set;
  }

  Design rule;
  int fold, spins;
};

std::variant<ProductSet, CosetEntry> smallest_set(int degree, bool weighted, Symmetry particle) {
  const int top = catalogue_entries(weighted, std::nullopt).back().degree;
  if (degree < 1 || degree > top) {
    throw InputError(
        fmt::format("the sets of rotations with{} weights have degrees 1 to {}, not {}",
                    weighted ? "" : " equal", top, degree));
  }
  const Turns own = rotations_of(particle);
  std::variant<ProductSet, CosetEntry> best = ProductSet(degree, weighted, top, own);
  for (const std::string_view text : catalogue_texts("rotations")) {
    if (number_of(text, "degree") < degree || (!weighted && value_of(text, "weights") != "equal"))
      continue;
    CosetEntry entry(text, degree, own);
    if (entry.size() < std::visit([](const auto& set) { return set.size(); }, best))
      best = std::move(entry);
  }
  return best;
}

}  // namespace

std::size_t count_rotations(int degree, bool weighted, Symmetry particle) {
  return std::visit([](const auto& set) { return set.size(); },
                    smallest_set(degree, weighted, particle));
}

RotationSet catalogue_rotations(int degree, bool weighted, Symmetry particle) {
  RotationSet set = std::visit([](const auto& made) { return made.expanded(); },
                               smallest_set(degree, weighted, particle));
  const double sum = WeightStatistics(set.weights).sum;
  for (double& weight : set.weights) weight /= sum;
  return set;
}

}  // namespace tdesign
