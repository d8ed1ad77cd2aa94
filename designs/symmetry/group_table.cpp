#include "tdesign/designs/symmetry/group_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace tdesign {
namespace {

constexpr int axial_families = 7, first_polyhedral = static_cast<int>(Symmetry::tetrahedral),
              polyhedral_families = 7, first_axial = 16;

/// In the order of AxialFamily, and then in that of Symmetry.
const std::vector<GroupFamily>& group_families() {
  using enum Generator;
  constexpr Vec3 pole{0, 0, 1}, corner{1, 1, 1}, opposite{-1, -1, -1}, edge{1, 1, 0},
      vertex{1, 0, std::numbers::phi};
  static const std::vector<GroupFamily> families{
      {"c", "", 1, 0, {}},
      {"c", "v", 1, 0, {upright_mirror}},
      {"c", "h", 1, 0, {level_mirror}},
      {"s", "", 2, 0, {turned_mirror}},
      {"d", "", 1, 0, {flip}},
      {"d", "h", 1, 0, {flip, level_mirror}},
      {"d", "d", 1, 0, {flip, turned_mirror}},
      {"t", "", 0, 2, {flip, cycle}, {corner, opposite, pole}},
      {"o", "", 0, 4, {flip, cycle}, {pole, corner, edge}},
      {"i", "", 0, 2, {flip, cycle, five_fold}, {vertex, corner, pole}},
      {"t", "d", 0, 2, {flip, cycle, swap}, {corner, opposite, pole}},
      {"t", "h", 0, 2, {inversion, flip, cycle}, {pole, corner}},
      {"o", "h", 0, 4, {inversion, flip, cycle}, {pole, corner, edge}},
      {"i", "h", 0, 2, {inversion, flip, cycle, five_fold}, {vertex, corner, pole}}};
  return families;
}

/// The groups that reports do not call by their Schoenflies names, with s6 and s10 among them.
constexpr Names<Symmetry, 7> plain_names{
    "symmetry", {"none", "antipodal", "s6", "s10", "tetrahedral", "octahedral", "icosahedral"}};

/// The first four enumerators.
constexpr std::pair<AxialFamily, int> named_axial[] = {
    {AxialFamily::cn, 1}, {AxialFamily::s2n, 1}, {AxialFamily::s2n, 3}, {AxialFamily::s2n, 5}};

/// Other names, with the Schoenflies name of each. All but two are Hermann-Mauguin symbols.
constexpr std::pair<std::string_view, std::string_view> other_names[] = {
    {"cs", "c1h"},   {"ci", "s2"},     {"1", "c1"},     {"-1", "s2"},     {"2", "c2"},
    {"m", "c1h"},    {"2/m", "c2h"},   {"222", "d2"},   {"mm2", "c2v"},   {"mmm", "d2h"},
    {"4", "c4"},     {"-4", "s4"},     {"4/m", "c4h"},  {"422", "d4"},    {"4mm", "c4v"},
    {"-42m", "d2d"}, {"4/mmm", "d4h"}, {"3", "c3"},     {"-3", "s6"},     {"32", "d3"},
    {"3m", "c3v"},   {"-3m", "d3d"},   {"6", "c6"},     {"-6", "c3h"},    {"6/m", "c6h"},
    {"622", "d6"},   {"6mm", "c6v"},   {"-6m2", "d3h"}, {"6/mmm", "d6h"}, {"23", "t"},
    {"m-3", "th"},   {"432", "o"},     {"-43m", "td"},  {"m-3m", "oh"},   {"532", "i"},
    {"m-3-5", "ih"}};

std::string schoenflies_name(const GroupFamily& family, int n) {
  return fmt::format("{}{}{}", family.prefix,
                     family.step > 0 ? std::to_string(family.step * n) : "", family.suffix);
}

}  // namespace

Symmetry axial_group(AxialFamily family, int n) {
  if (n < 1 || n > max_fold)
    throw std::invalid_argument(
        fmt::format("an axis can be 1-fold to {}-fold, not {}-fold", max_fold, n));
  const auto* named = std::ranges::find(named_axial, std::pair{family, n});
  if (named != std::end(named_axial)) return static_cast<Symmetry>(named - named_axial);
  return static_cast<Symmetry>(first_axial + axial_families * (n - 1) + static_cast<int>(family));
}

GroupRow row_of(Symmetry symmetry) {
  const auto number = static_cast<int>(symmetry);
  const auto& families = group_families();
  if (number >= first_axial && number < static_cast<int>(symmetry_slots))
    return {families[(number - first_axial) % axial_families],
            (number - first_axial) / axial_families + 1};
  if (number >= 0 && number < first_polyhedral)
    return {families[static_cast<int>(named_axial[number].first)], named_axial[number].second};
  const GroupFamily& family =
      families.at(number < 0 ? SIZE_MAX : axial_families + number - first_polyhedral);
  return {family, family.fold};
}

std::vector<Symmetry> all_point_groups() {
  std::vector<Symmetry> all;
  all.reserve(symmetry_slots);
  for (int k = 0; k < first_polyhedral + polyhedral_families; ++k)
    all.push_back(static_cast<Symmetry>(k));
  // With n = 1, only c1h is new: c1v, d1, d1h and d1d are cs, c2, c2v and c2h on their sides.
  all.push_back(axial_group(AxialFamily::cnh, 1));
  for (int k = axial_families; k < axial_families * max_fold; ++k) {
    const Symmetry symmetry =
        axial_group(static_cast<AxialFamily>(k % axial_families), k / axial_families + 1);
    if (static_cast<int>(symmetry) == first_axial + k) all.push_back(symmetry);
  }
  return all;
}

std::string SymmetryNames::operator()(Symmetry symmetry) const {
  if (static_cast<std::size_t>(symmetry) < plain_names.names.size()) return plain_names(symmetry);
  const GroupRow row = row_of(symmetry);
  const std::string name = schoenflies_name(row.family, row.n);
  return name == "c1h" ? "cs" : name;
}

std::string SymmetryNames::choices() const {
  return fmt::format(
      "{}; cs, ci, t, td, th, o, oh, i, ih; cN, cNv, cNh, s2N, dN, dNh or dNd with N up to {}; or "
      "a crystal class, such as 432 or m-3m",
      plain_names.choices(), max_fold);
}

Symmetry SymmetryNames::parse(std::string_view name) const {
  std::string lower(name);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  for (const auto& [other, schoenflies] : other_names) {
    if (lower == other) lower = schoenflies;
  }
  if (std::ranges::count(plain_names.names, lower) > 0) return plain_names.parse(lower);
  for (int k = 0; k < axial_families + polyhedral_families; ++k) {
    for (int n = 1; n <= (k < axial_families ? max_fold : 1); ++n) {
      if (lower != schoenflies_name(group_families()[k], n)) continue;
      return k < axial_families ? axial_group(static_cast<AxialFamily>(k), n)
                                : static_cast<Symmetry>(first_polyhedral + k - axial_families);
    }
  }
  throw std::invalid_argument(
      fmt::format("unknown symmetry '{}'; choose from {}", name, choices()));
}

}  // namespace tdesign
